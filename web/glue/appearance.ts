// The theme, scrolling, and the room that a plot has.
import { attempt } from "./storage";

const THEME_KEY = "guardline.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
let chosen = attempt(() => localStorage.getItem(THEME_KEY));
let themeListener: ((dark: boolean) => void) | undefined;

function isDark(): boolean {
  return chosen ? chosen === "dark" : systemIsDark.matches;
}

function applyTheme(): void {
  document.documentElement.dataset.theme = isDark() ? "dark" : "light";
  themeListener?.(isDark());
}

/** Calls `listener` now and at every change. The theme is the system's until the user picks one. */
export function watchTheme(listener: (dark: boolean) => void): void {
  themeListener = listener;
  systemIsDark.addEventListener("change", applyTheme);
  applyTheme();
}

export function toggleTheme(): void {
  const theme = (chosen = isDark() ? "light" : "dark");
  attempt(() => localStorage.setItem(THEME_KEY, theme));
  applyTheme();
}

/** Scrolls to an element, once the changes under way have given it its size. */
export function reveal(selector: string): void {
  requestAnimationFrame(() => document.querySelector(selector)?.scrollIntoView({ block: "start" }));
}

export function watchWidth(element: Element, listener: (width: number) => void): void {
  new ResizeObserver(() => listener(element.clientWidth)).observe(element);
}
