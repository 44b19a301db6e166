// Keyboard and focus behaviour that follows from the markup, for every part of the page.

/** Moves the focus to an element, once the changes under way have made it. */
export function focus(selector: string): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>(selector)?.focus());
}

/** A button with `aria-keyshortcuts="Control+S"` is pressed by that key, or by Cmd+S. */
function pressShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
  const button = document.querySelector<HTMLElement>(`[aria-keyshortcuts="Control+${CSS.escape(event.key)}" i]`);
  if (!button) return;
  event.preventDefault();
  event.stopPropagation();
  button.click();
}

function moveAmongTabs(event: KeyboardEvent): void {
  const list = event.target instanceof Element && event.target.closest("[role=tablist]");
  if (!list) return;
  const tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]:not([hidden])")];
  const at = tabs.findIndex((tab) => tab === event.target);
  const target = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
  if (target === undefined) return;
  event.preventDefault();
  tabs.at(target)?.click();
  tabs.at(target)?.focus();
}

/** A `details.menu` closes on a choice, on Escape, and when the user turns to something else. */
function closeMenus(event: Event): void {
  const target = event.target instanceof Element ? event.target : null;
  for (const menu of document.querySelectorAll<HTMLDetailsElement>("details.menu[open]")) {
    const isEscape = event instanceof KeyboardEvent && event.key === "Escape";
    const isChoice = event.type === "click" && target?.closest("button");
    if (menu.contains(target) && !isEscape && !isChoice) continue;
    if (menu.contains(target)) menu.querySelector("summary")?.focus();
    menu.open = false;
  }
}

addEventListener("keydown", pressShortcut, { capture: true });
addEventListener("keydown", moveAmongTabs);
for (const kind of ["click", "focusin", "keydown"]) addEventListener(kind, closeMenus);
