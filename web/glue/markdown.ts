// Markdown as elements. Nothing goes through HTML, so markup in the text stays text.
import type { MarkedToken, Token, Tokens } from "marked";

import { coloured } from "./editor/colours";
import { element } from "./elements";

type Open = (snippet: string) => void;

/** The manual and the lessons by name, as web/bundle.js has parsed them. */
let guides: Record<string, Token[]> = {};
/** The texts of the examples and the lessons, by their paths within public/. */
let files: Record<string, string> = {};

/** The page waits for this, so that opening a guide cannot fail. */
export async function loadGuides(): Promise<void> {
  ({ guides, files } = await (await fetch(new URL("guides.json", import.meta.url))).json());
}

export function publicFile(path: string): string {
  return files[path] ?? "";
}

/** `onOpen` gets the text of a `hysdel` or `automaton` snippet whose button is pressed. */
export function showMarkdown(parent: HTMLElement, guide: string, heading: string | undefined, onOpen: Open): void {
  const tokens = guides[guide] ?? [];
  parent.append(...nodes(heading === undefined ? tokens : under(heading, tokens), onOpen));
  const headings = [...parent.querySelectorAll("h3")];
  if (headings.length > 1) parent.prepend(contents(headings));
}

function under(heading: string, tokens: Token[]): Token[] {
  let present: string | undefined;
  return tokens.filter((token) => {
    if (token.type === "heading") present = token.text;
    return token.type !== "heading" && present === heading;
  });
}

function nodes(tokens: Token[], onOpen: Open): (Node | string)[] {
  return (tokens as MarkedToken[]).flatMap((token) => {
    const inner = "tokens" in token && token.tokens ? nodes(token.tokens, onOpen) : undefined;
    switch (token.type) {
      // The drawer has the title.
      case "heading":
        return token.depth === 1 ? [] : [element(token.depth === 2 ? "h3" : "h4", inner ?? [])];
      case "paragraph":
        return [element("p", inner ?? [])];
      case "strong":
      case "em":
        return [element(token.type, inner ?? [])];
      case "codespan":
        return [element("code", [token.text])];
      case "list":
        return [element(token.ordered ? "ol" : "ul", token.items.map((item) => element("li", nodes(item.tokens, onOpen))))];
      case "table":
        return [table(token, onOpen)];
      case "code":
        return [snippet(token, onOpen)];
      // A link keeps only its words: the other pages of the docs are not on the site.
      default:
        return inner ?? ("text" in token ? [token.text] : []);
    }
  });
}

/** The drawer is too narrow for columns, so the style sheet stacks each row, and a cell may need its heading. */
function table({ header, rows }: Tokens.Table, onOpen: Open): HTMLElement {
  const row = (cells: Tokens.TableCell[]) =>
    cells.flatMap(({ text, tokens }, column) => {
      const cell = element(column === 0 ? "dt" : "dd", nodes(tokens, onOpen));
      if (column > 0 && header.length > 2) cell.prepend(element("span", [`${header[column]?.text}: `], "muted"));
      return text ? [cell] : [];
    });
  return element("dl", rows.map((cells) => element("div", row(cells))));
}

function snippet({ text, lang }: Tokens.Code, onOpen: Open): HTMLElement {
  const change = (line: string) => element(line.startsWith("+") ? "ins" : line.startsWith("-") ? "del" : "span", [`${line}\n`]);
  const isSource = lang === "hysdel" || lang === "automaton";
  const code = element("pre", lang === "diff" ? text.split("\n").map(change) : isSource ? coloured(text) : [text]);
  code.tabIndex = 0;
  if (!isSource) return code;
  const button = element("button", ["Open in the editor"]);
  button.addEventListener("click", () => onOpen(`${text}\n`));
  return element("div", [button, code], "snippet");
}

function contents(headings: HTMLElement[]): HTMLElement {
  const entry = (heading: HTMLElement) => {
    const button = element("button", [heading.textContent], "plain link");
    heading.tabIndex = -1;
    button.addEventListener("click", () => {
      heading.scrollIntoView();
      heading.focus();
    });
    return button;
  };
  return Object.assign(element("nav", headings.map(entry)), { ariaLabel: "Contents" });
}
