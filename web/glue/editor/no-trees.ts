// Stands in for @lezer/common in the bundle. CodeMirror's commands ask for a syntax tree, but no Lezer parser is
// installed here, so that tree is always empty. This is all that they can then see of it.

export class NodeProp {
  add(): void {}
}

export const NodeType = { none: { name: "", prop: () => undefined }, define: () => NodeType.none };

const top = {
  type: NodeType.none,
  name: "",
  from: 0,
  to: 0,
  parent: null,
  firstChild: null,
  childAfter: () => null,
  childBefore: () => null,
  resolve: (): object => top,
  enterUnfinishedNodesBefore: (): object => top,
};

export const Tree = { empty: { length: 0, topNode: top, resolveInner: () => top, resolveStack: () => ({ node: top, next: null }) } };

// Only an installed parser would use these.
export const [IterMode, NodeSet, Parser, TreeFragment] = [undefined, undefined, undefined, undefined];
