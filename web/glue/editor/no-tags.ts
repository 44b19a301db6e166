// Stands in for @lezer/highlight in the bundle. Colours come from the page's own parser, and not from tags on a tree,
// so these only have to let CodeMirror build its default style as it loads.

const MODIFIERS: unknown[] = ["definition", "local", "special", "standard"];

export const tags = new Proxy({}, { get: (_, name) => (MODIFIERS.includes(name) ? (tag: object) => tag : {}) });
export const [styleTags, tagHighlighter] = [() => ({}), () => ({})];

// Only an installed parser would use this.
export const highlightTree = undefined;
