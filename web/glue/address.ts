// The address bar and the clipboard.

const query = new URLSearchParams(location.search);

/** What an iframe's address asks for: `?embed=all` or `?embed=results`, and perhaps a `theme`. */
export const embedding = query.has("embed")
  ? { parts: query.get("embed") === "results" ? "results" : "all", theme: query.get("theme") }
  : undefined;

export function isEmbedded(): boolean {
  return embedding !== undefined;
}

/** The page's address without its query and its fragment. */
export function siteAddress(): string {
  return location.href.replace(/[?#].*/s, "");
}

/** What follows the `#`. */
export function fragment(): string {
  return location.hash.slice(1);
}

/** Changes the address without opening it, and without a step in the history. */
export function setFragment(text: string): void {
  if (text !== fragment()) history.replaceState(null, "", siteAddress() + (text && `#${text}`));
}

export function onFragmentChange(listener: () => void): void {
  addEventListener("hashchange", () => listener());
}

export async function copyText(text: string, done: (copied: boolean) => void): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    done(true);
  } catch {
    done(false);
  }
}
