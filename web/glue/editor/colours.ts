// Colours, from the parser that reports the errors.
import { type Text, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import { element } from "../elements";
import { language, LONGEST_PER_KEY, type Token } from "./language";

const UNCOLOURED = ["operator", "punctuation"];

export const colours = StateField.define<DecorationSet>({
  create: (state) => decorate(state.doc),
  update: (marks, change) => (change.docChanged ? decorate(change.newDoc) : marks),
  provide: (field) => EditorView.decorations.from(field),
});

/** The same colours outside the editor. */
export function coloured(text: string): (Node | string)[] {
  let end = 0;
  const parts = tokens(text).flatMap((token) => {
    const before = text.slice(end, token.from);
    end = token.to;
    return [before, element("span", [text.slice(token.from, token.to)], `tok-${token.class}`)];
  });
  return [...parts, text.slice(end)];
}

function decorate(text: Text): DecorationSet {
  const mark = (token: Token) => Decoration.mark({ class: `tok-${token.class}` }).range(token.from, token.to);
  return Decoration.set(tokens(text.sliceString(0, LONGEST_PER_KEY)).map(mark));
}

function tokens(text: string): Token[] {
  return language?.highlight(text).filter((token) => token.from < token.to && !UNCOLOURED.includes(token.class)) ?? [];
}
