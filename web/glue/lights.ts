// Shows where a step of a run is: lit in the source, and in view in its table.
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

/** Lines and columns count from 1, and columns count code points. */
interface Place {
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

const lit = Decoration.mark({ class: "cm-lit" });
const setLights = StateEffect.define<DecorationSet>();

/** An edit puts them all out, since they were worked out for the text before it. */
const lights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (before, change) => (change.docChanged ? Decoration.none : (change.effects.find((effect) => effect.is(setLights))?.value ?? before)),
  provide: (field) => EditorView.decorations.from(field),
});

export function lightPlaces(places: Place[]): void {
  const view = sourceView();
  const before = view?.state.field(lights, false);
  if (!view || (places.length === 0 && !before?.size)) return;
  // Opening a text gives the editor a new state, without this field.
  if (!before) view.dispatch({ effects: StateEffect.appendConfig.of(lights) });
  const spans = places.map((place) => span(view.state.doc, place)).filter(({ from, to }) => from < to);
  view.dispatch({ effects: setLights.of(Decoration.set(spans.map(({ from, to }) => lit.range(from, to)), true)) });
  // Only for someone who is working in the results: an edit or a slider must not move the text.
  if (document.activeElement?.closest(".results")) bringIntoView(view, spans.map(({ from }) => view.lineBlockAt(from).top));
}

/** Scrolls the editor, and not the page, if none of these heights is in view. */
function bringIntoView({ scrollDOM, defaultLineHeight }: EditorView, tops: number[]): void {
  const isInView = (top: number) => top >= scrollDOM.scrollTop && top + defaultLineHeight <= scrollDOM.scrollTop + scrollDOM.clientHeight;
  if (tops.length > 0 && !tops.some(isInView)) scrollDOM.scrollTop = Math.min(...tops) - 3 * defaultLineHeight;
}

/** Scrolls a table, and not the page, to its current row, once the changes under way have marked that. */
export function followRow(selector: string): void {
  requestAnimationFrame(() => {
    const table = document.querySelector(selector);
    const row = table?.querySelector<HTMLElement>("tr[aria-current]");
    if (!table || !row) return;
    const [lowest, highest] = [row.offsetTop + 2 * row.offsetHeight - table.clientHeight, row.offsetTop - 2 * row.offsetHeight];
    table.scrollTop = Math.min(Math.max(table.scrollTop, lowest), highest);
  });
}

/** The focus stays where it is, so that the next key cannot overwrite the selection. */
export function showPlace(place: Place): void {
  const view = sourceView();
  if (!view) return;
  const { from, to } = span(view.state.doc, place);
  view.dispatch({ selection: { anchor: to, head: from }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
  view.dom.scrollIntoView({ block: "nearest" });
}

function sourceView(): EditorView | null {
  const element = document.querySelector<HTMLElement>(".source .cm-editor");
  return element && EditorView.findFromDOM(element);
}

function span(text: Text, place: Place): { from: number; to: number } {
  const offset = (number: number, column: number) => {
    const line = text.line(Math.min(number, text.lines));
    return line.from + [...line.text].slice(0, column - 1).join("").length;
  };
  return { from: offset(place.line, place.column), to: offset(place.end_line, place.end_column) };
}
