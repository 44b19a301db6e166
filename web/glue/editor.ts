import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import { StyleModule } from "style-mod";

import { colours } from "./editor/colours";
import { completion } from "./editor/completion";
import type { Span } from "./editor/language";
import { layout, respacing } from "./editor/layout";
import { names } from "./editor/names";
import { type Problem, problemKeys, underline } from "./editor/problems";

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
      colours,
      completion,
      layout,
      names,
      problemKeys,
      typeOverSelection,
      lineNumbers(),
      highlightActiveLineGutter(),
      drawSelection(),
      history(),
      bracketMatching(),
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

  underline(origin: string, problems: Problem[]): void {
    underline(this.view, origin, problems);
  }

  /** Takes the same text in another layout. This and `insert` are each one step to undo. */
  reformat(text: string): void {
    this.view.dispatch({ changes: respacing(this.view.state.doc.toString(), text), annotations: isolateHistory.of("full") });
    this.view.focus();
  }

  insert(from: number, text: string): void {
    const anchor = from + text.length;
    this.view.dispatch({ changes: { from, insert: text }, selection: { anchor }, scrollIntoView: true, annotations: isolateHistory.of("full") });
    this.view.focus();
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
