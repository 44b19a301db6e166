// What the page's Rust code knows of the language. The types mirror `guardline::internal::editor`.

/** A place in the text, in UTF-16 code units. */
export interface Span {
  from: number;
  to: number;
}

export interface Token extends Span {
  class: string;
}

export interface Completions {
  range: Span;
  options: { label: string; class: string; detail: string; snippet?: string }[];
}

export interface Hover {
  range: Span;
  name: string;
  class: string;
  kind: string;
  bounds?: string;
  value?: string;
  definition?: string;
  comment?: string;
}

interface Language {
  highlight(text: string): Token[];
  complete(text: string, position: number): Completions | undefined;
  define(text: string, position: number): Span | undefined;
  /** This and `format` are about the text in the editor. */
  hover(position: number, reply: { send(hover: Hover | undefined): void }): void;
  format(): void;
}

/** The parser runs on the main thread, so a key makes it read no more characters than this. */
export const LONGEST_PER_KEY = 60_000;

/** The editor is made first, and is empty until this is set. */
export let language: Language | undefined;

export function connectLanguage(
  highlight: Language["highlight"],
  complete: Language["complete"],
  define: Language["define"],
  hover: Language["hover"],
  format: Language["format"],
): void {
  language = { highlight, complete, define, hover, format };
}
