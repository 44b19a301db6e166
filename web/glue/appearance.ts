// The theme, the size of the type, scrolling, and the room that a plot has.
import { embedding } from "./address";
import { attempt } from "./storage";

interface Appearance {
  dark: boolean;
  large: boolean;
}

const THEME_KEY = "guardline.theme";
const TYPE_KEY = "guardline.type";
const PLAIN_FONT_SIZE = 16;

const root = document.documentElement;
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const listeners: ((appearance: Appearance) => void)[] = [];
let theme = embedding ? embedding.theme : attempt(() => localStorage.getItem(THEME_KEY));
let large = !embedding && attempt(() => localStorage.getItem(TYPE_KEY)) === "large";

/** The theme is the system's until the user, or the author of an embedding page, picks one. */
function appearance(): Appearance {
  return { dark: theme === "dark" || (theme !== "light" && systemIsDark.matches), large };
}

function apply(): void {
  root.dataset.theme = appearance().dark ? "dark" : "light";
  root.dataset.type = large ? "large" : "plain";
  for (const listener of listeners) listener(appearance());
}

if (embedding) root.dataset.embed = embedding.parts;
systemIsDark.addEventListener("change", apply);
apply();

/** Calls `listener` now and at every change. */
export function watchAppearance(listener: (appearance: Appearance) => void): void {
  listeners.push(listener);
  listener(appearance());
}

export function toggleTheme(): void {
  const chosen = (theme = appearance().dark ? "light" : "dark");
  attempt(() => localStorage.setItem(THEME_KEY, chosen));
  apply();
}

export function toggleLargeType(): void {
  large = !large;
  attempt(() => localStorage.setItem(TYPE_KEY, large ? "large" : "plain"));
  apply();
}

/** Scrolls to an element, once the changes under way have given it its size. */
export function reveal(selector: string): void {
  requestAnimationFrame(() => document.querySelector(selector)?.scrollIntoView({ block: "start" }));
}

/** Under large type the width is told as smaller, so that a drawing of that width is enlarged with the text. */
export function watchWidth(element: Element, listener: (width: number) => void): void {
  const tell = () => listener(Math.round((element.clientWidth * PLAIN_FONT_SIZE) / parseFloat(getComputedStyle(root).fontSize)));
  new ResizeObserver(tell).observe(element);
  listeners.push(tell);
}
