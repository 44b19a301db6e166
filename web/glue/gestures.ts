// Dragging, zooming and pointing at a drawing, by mouse, touch and keys.

/** In parts of the drawing's width and height. */
type Pair = [number, number];

type Gesture =
  | { drag: { by: Pair; shift: boolean } }
  | { zoom: { factor: number; at?: Pair } }
  | { point: Pair | undefined }
  | { moving: boolean }
  | "reset";

/** A press that moves by fewer pixels is a tap. */
const SLOP = 4;
/** A gesture has ended after this long with no change. */
const REST_MS = 200;
const KEY_STRIDE = 0.06;
const ARROWS: Record<string, Pair> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_KEYS: Record<string, number> = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

/** Only while its role is `application`: any other drawing scrolls as usual. */
export function watchGestures(element: HTMLElement, tell: (gesture: Gesture) => void): void {
  const presses = new Map<number, Pair>();
  let isDragging = false;
  let rest: number | undefined;

  const on = <Kind extends keyof HTMLElementEventMap>(kind: Kind, listener: (event: HTMLElementEventMap[Kind]) => void) =>
    element.addEventListener(kind, (event) => element.role === "application" && listener(event), { passive: false });
  const parts = ([x, y]: Pair): Pair => [x / element.clientWidth, y / element.clientHeight];
  const place = ([x, y]: Pair): Pair => {
    const { left, top } = element.getBoundingClientRect();
    return parts([x - left, y - top]);
  };
  const move = (gesture: Gesture) => {
    if (rest === undefined) for (const start of [{ point: undefined }, { moving: true }]) tell(start);
    tell(gesture);
    clearTimeout(rest);
    rest = setTimeout(() => {
      rest = undefined;
      tell({ moving: false });
    }, REST_MS);
  };

  // A graph that is wider than its frame starts in the middle.
  new MutationObserver(() => element.role === "img" && element.scrollTo((element.scrollWidth - element.clientWidth) / 2, 0)).observe(element, { childList: true });

  on("pointerdown", (event) => {
    if (event.button !== 0) return;
    presses.set(event.pointerId, position(event));
    element.setPointerCapture(event.pointerId);
  });
  on("pointermove", (event) => {
    const [from, to] = [presses.get(event.pointerId), position(event)];
    if (!from) return tell({ point: place(to) });
    if (!(isDragging ||= distance(from, to) >= SLOP)) return;
    presses.set(event.pointerId, to);
    const other = [...presses].find(([id]) => id !== event.pointerId)?.[1];
    const by = parts([(to[0] - from[0]) / presses.size, (to[1] - from[1]) / presses.size]);
    move({ drag: { by, shift: event.shiftKey || other !== undefined } });
    if (!other) return;
    const at = place([(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
    move({ zoom: { factor: Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1), at } });
  });
  on("pointerup", (event) => isDragging || tell({ point: place(position(event)) }));
  on("lostpointercapture", (event) => {
    presses.delete(event.pointerId);
    isDragging &&= presses.size > 0;
  });
  // A finger leaves as soon as it is lifted, and what it tapped has yet to be read.
  on("pointerleave", (event) => event.pointerType === "touch" || tell({ point: undefined }));
  on("blur", () => tell({ point: undefined }));
  on("dblclick", () => tell("reset"));
  // The wheel alone scrolls the page. A touchpad's pinch comes as a wheel with Ctrl.
  on("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 16 * event.deltaY;
    move({ zoom: { factor: Math.exp(-Math.max(-35, Math.min(35, pixels)) / 100), at: place(position(event)) } });
  });
  on("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    // An arrow moves the view, and so the picture goes the other way.
    if (arrow) move({ drag: { by: [-KEY_STRIDE * arrow[0], -KEY_STRIDE * arrow[1]], shift: event.shiftKey } });
    else if (factor) move({ zoom: { factor } });
    else if (event.key === "0") tell("reset");
    else if (event.key === "Escape") return tell({ point: undefined });
    else return;
    event.preventDefault();
  });
}

function position(event: MouseEvent): Pair {
  return [event.clientX, event.clientY];
}

function distance(from: Pair, to: Pair): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}
