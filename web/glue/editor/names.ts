// What a name stands for, and where it is defined.
import { activateHover, closeHoverTooltips, EditorView, hasHoverTooltips, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";

import { element, prose } from "../elements";
import { type Hover, language } from "./language";

export const names = [
  hoverTooltip(explain, { hideOnChange: true }),
  keymap.of([
    { key: "F12", run: (view) => goToDefinition(view, view.state.selection.main.head), preventDefault: true },
    { key: "Mod-i", run: explainAtCursor },
    { key: "Escape", run: dismiss },
  ]),
  EditorView.domEventHandlers({
    mousedown(event, view) {
      const position = (event.ctrlKey || event.metaKey) && event.button === 0 ? view.posAtCoords(event) : null;
      return position !== null && goToDefinition(view, position);
    },
  }),
];

function goToDefinition(view: EditorView, position: number): boolean {
  const place = language?.define(view.state.doc.toString(), position);
  if (!place) return false;
  view.dispatch({ selection: { anchor: place.from, head: place.to }, effects: EditorView.scrollIntoView(place.from, { yMargin: 80 }) });
  view.focus();
  return true;
}

async function explain(view: EditorView, position: number): Promise<Tooltip | null> {
  const { doc } = view.state;
  if (!view.state.wordAt(position)) return null;
  const hover = await new Promise<Hover | undefined>((send) => language?.hover(position, { send }));
  if (!hover || view.state.doc !== doc) return null;
  return { pos: hover.range.from, end: hover.range.to, above: true, create: () => ({ dom: card(hover) }) };
}

function explainAtCursor(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, { until: (change) => change.docChanged || !!change.selection });
  return true;
}

function dismiss(view: EditorView): boolean {
  const isShown = hasHoverTooltips(view.state);
  if (isShown) view.dispatch({ effects: closeHoverTooltips });
  return isShown;
}

function card({ name, class: colour, kind, bounds, value, definition, comment }: Hover): HTMLElement {
  const numbers = bounds ? ` in ${bounds}` : value ? ` = ${value}` : "";
  const head = [element("code", [element("b", [name], `tok-${colour}`), numbers]), element("span", prose(kind), "muted")];
  const made = element("div", [element("p", head)], "hover");
  if (comment) made.append(element("p", [comment]));
  if (definition) made.append(element("pre", [definition]));
  made.role = "status";
  return made;
}
