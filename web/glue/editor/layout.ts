// Indentation while typing, comment signs, and formatting as a set of small changes.
import { indentOnInput, indentService } from "@codemirror/language";
import { type ChangeSpec, EditorState } from "@codemirror/state";
import { keymap } from "@codemirror/view";

import { language } from "./language";

/** Like the nearest line above, but for the braces that end that one and start this one. */
const byBraces = indentService.of((context, position) => {
  const closes = /^\s*\}/.test(context.textAfterPos(position));
  let line = context.lineAt(position);
  do {
    if (line.from === 0 && line.from !== context.simulatedBreak) return 0;
    line = context.lineAt(line.from === context.simulatedBreak ? line.from : line.from - 1, -1);
  } while (line.from > 0 && line.from < position && !line.text.trim());
  const opens = /\{\s*(\/[/*].*)?$/.test(line.text);
  return Math.max(0, context.lineIndent(line.from, -1) + context.unit * (Number(opens) - Number(closes)));
});

export const layout = [
  byBraces,
  indentOnInput(),
  EditorState.languageData.of(() => [{ commentTokens: { block: { open: "/*", close: "*/" } }, indentOnInput: /^\s*\}$/ }]),
  keymap.of([{
    // By the key's place, since Alt changes the letter on a Mac.
    any(_view, { code, shiftKey, altKey, ctrlKey }) {
      const isFormat = code === "KeyF" && shiftKey && altKey && !ctrlKey;
      if (isFormat) language?.format();
      return isFormat;
    },
  }]),
];

/** The changes from `before` to `after`. Where these differ only in blanks, the cursor stays at its word. */
export function respacing(before: string, after: string): ChangeSpec[] {
  const changes: ChangeSpec[] = [];
  let [from, at] = [0, 0];
  for (;;) {
    const [to, next] = [pastBlanks(before, from), pastBlanks(after, at)];
    if (before[to] !== after[next]) return [...changes, { from, to: before.length, insert: after.slice(at) }];
    const insert = after.slice(at, next);
    if (before.slice(from, to) !== insert) changes.push({ from, to, insert });
    if (to === before.length) return changes;
    [from, at] = [to + 1, next + 1];
  }
}

function pastBlanks(text: string, start: number): number {
  let end = start;
  while (/\s/.test(text.charAt(end))) end += 1;
  return end;
}
