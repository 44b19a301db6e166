import { attempt } from "./storage";

const FORMAT = 1;
const DRAFT_PREFIX = "guardline.draft.";
const LAST_OPEN = "guardline.open";

interface Draft {
  title: string;
  source: string;
  /** Parameter values by name. */
  set: [string, string][];
}

interface Stored extends Draft {
  format: typeof FORMAT;
  /** Milliseconds since 1970. */
  saved: number;
}

/** The user's edited texts, each under a key of its own in the browser's store. */
export class Drafts {
  /** Drafts that the store refused. They last as long as the page. */
  private readonly unsaved = new Map<string, Stored>();
  /** The draft in the editor, with the text that this tab last saw in it. */
  private current: { id: string; source: string } | undefined;

  constructor() {
    addEventListener("beforeunload", (event) => this.unsaved.size > 0 && event.preventDefault());
  }

  /** The newest first. */
  list(): { id: string; title: string; label: string }[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const stored = keys.filter((key) => key.startsWith(DRAFT_PREFIX)).map((key) => key.slice(DRAFT_PREFIX.length));
    return [...new Set([...stored, ...this.unsaved.keys()])]
      .flatMap((id) => {
        const draft = this.read(id);
        return draft ? [{ id, ...draft }] : [];
      })
      .sort((a, b) => b.saved - a.saved)
      .map(({ id, title, saved }) => {
        const time = new Date(saved).toLocaleString([], { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
        return { id, title, label: `${title}, edited ${time}` };
      });
  }

  open(id: string): Stored | undefined {
    const draft = this.read(id);
    if (draft) this.current = { id, source: draft.source };
    return draft;
  }

  /** Makes the next `save` start a new draft. */
  close(): void {
    this.current = undefined;
  }

  /** Returns the draft's id, which is a new one if another tab has changed the draft meanwhile. */
  save({ title, source, set }: Draft): string {
    const { current } = this;
    const id = current && this.read(current.id)?.source === current.source ? current.id : newId();
    const draft: Stored = { format: FORMAT, title, source, set, saved: Date.now() };
    try {
      localStorage.setItem(DRAFT_PREFIX + id, JSON.stringify(draft));
      this.unsaved.delete(id);
    } catch {
      this.unsaved.set(id, draft);
    }
    this.current = { id, source };
    return id;
  }

  isStored(id: string): boolean {
    return !this.unsaved.has(id);
  }

  remove(id: string): void {
    this.unsaved.delete(id);
    attempt(() => localStorage.removeItem(DRAFT_PREFIX + id));
  }

  /** What this tab had open, or else what any tab opened last. */
  lastOpen(): string | undefined {
    return attempt(() => sessionStorage.getItem(LAST_OPEN) ?? localStorage.getItem(LAST_OPEN)) ?? undefined;
  }

  setLastOpen(key: string): void {
    attempt(() => sessionStorage.setItem(LAST_OPEN, key));
    attempt(() => localStorage.setItem(LAST_OPEN, key));
  }

  /** An entry in a format that is not known here is left in the store, untouched. */
  private read(id: string): Stored | undefined {
    const draft: Partial<Stored> | undefined =
      this.unsaved.get(id) ?? attempt(() => JSON.parse(localStorage.getItem(DRAFT_PREFIX + id) ?? ""));
    const { format, title, source, set, saved } = draft ?? {};
    const isWhole = format === FORMAT && typeof title === "string" && typeof source === "string" && typeof saved === "number";
    return isWhole && Array.isArray(set) && set.every(isPair) ? { format, title, source, set, saved } : undefined;
  }
}

function isPair(entry: unknown): boolean {
  return Array.isArray(entry) && entry.length === 2 && entry.every((part) => typeof part === "string");
}

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}
