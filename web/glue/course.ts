// Which lessons are done. Each has a key of its own in the browser's store, so two tabs cannot undo each other.
import { attempt } from "./storage";

const PREFIX = "guardline.lesson.";
const FORMAT = "1";

export function isLessonDone(name: string): boolean {
  return attempt(() => localStorage.getItem(PREFIX + name)) === FORMAT;
}

export function markLessonDone(name: string): void {
  attempt(() => localStorage.setItem(PREFIX + name, FORMAT));
}

/** Whether the drawer lies over the panes, and not beside them. */
export function isDrawerOver(): boolean {
  const drawer = document.querySelector(".drawer");
  return drawer !== null && getComputedStyle(drawer).position !== "static";
}
