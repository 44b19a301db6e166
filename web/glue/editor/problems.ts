// Underlines for errors and warnings, with their hints.
import { type Diagnostic, forEachDiagnostic, nextDiagnostic, previousDiagnostic, setDiagnostics } from "@codemirror/lint";
import { type EditorView, keymap } from "@codemirror/view";

import { element, prose } from "../elements";
import type { Span } from "./language";

export interface Problem extends Span {
  severity: "error" | "warning" | "note";
  message: string;
  hint?: string;
  line?: number;
}

export const problemKeys = keymap.of([{ key: "F8", run: nextDiagnostic, shift: previousDiagnostic }]);

const origins = new WeakMap<Diagnostic["renderMessage"] & object, string>();

/** Replaces the underlines from one origin, and keeps the others. */
export function underline(view: EditorView, origin: string, problems: Problem[]): void {
  const { length } = view.state.doc;
  const all = problems.filter(({ line }) => line).map(({ severity, message, hint, from, to }): Diagnostic => {
    const renderMessage = () => element("div", [...prose(message), hint ? element("p", ["Hint: ", ...prose(hint)], "muted") : ""]);
    origins.set(renderMessage, origin);
    return { from: Math.min(from, length), to: Math.min(to, length), severity: severity === "note" ? "info" : severity, message, renderMessage };
  });
  forEachDiagnostic(view.state, (old, from, to) => {
    if (old.renderMessage && origins.get(old.renderMessage) !== origin) all.push({ ...old, from, to });
  });
  view.dispatch(setDiagnostics(view.state, all));
}
