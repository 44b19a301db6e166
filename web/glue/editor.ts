import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import { StyleModule } from "style-mod";

import { hysdel } from "./hysdel";

/** A place in the text, in UTF-16 code units. */
interface Span {
  from: number;
  to: number;
}

interface Problem extends Span {
  severity: "error" | "warning" | "note";
  message: string;
  hint?: string;
}

// CodeMirror would add a <style> element, which the content security policy forbids.
const editorSheet = new CSSStyleSheet();
document.adoptedStyleSheets = [...document.adoptedStyleSheets, editorSheet];
StyleModule.mount = (_root, modules) => {
  editorSheet.replaceSync([modules].flat().map((module) => module.getRules()).join("\n"));
};

// Typing over a selection, Chromium would carry its colours over in a style attribute, which the policy forbids too.
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { from, to } = view.state.selection.main;
    if (inputType !== "insertText" || data === null || from === to) return false;
    const insert = () => view.state.update(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    if (!view.state.facet(EditorView.inputHandler).some((handle) => handle(view, from, to, data, insert))) view.dispatch(insert());
    return true;
  },
});

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  /** `onEdit` hears of the user's changes, and not of `open`. */
  constructor(onEdit: (text: string) => void) {
    this.extensions = [
      hysdel,
      typeOverSelection,
      lineNumbers(),
      highlightActiveLineGutter(),
      drawSelection(),
      history(),
      bracketMatching(),
      indentOnInput(),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Model and checks", tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && onEdit(update.state.doc.toString())),
    ];
    this.view = new EditorView({ extensions: this.extensions });
  }

  mount(parent: HTMLElement): void {
    parent.append(this.view.dom);
  }

  /** Starts afresh with `text`, and returns it as the editor holds it, with plain line ends. */
  open(text: string): string {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
    return this.view.state.doc.toString();
  }

  underline(problems: Problem[]): void {
    const diagnostics = problems.map(({ severity, message, hint, ...span }): Diagnostic => ({
      ...this.clamp(span),
      severity: severity === "note" ? "info" : severity,
      message: hint ? `${message}\nHint: ${hint}` : message,
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  select(start: number, end: number): void {
    const { from, to } = this.clamp({ from: start, to: end });
    this.view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
    this.view.focus();
  }

  private clamp({ from, to }: Span): Span {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
