// Finds the members of CodeMirror's classes that can be given short names.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import ts from "typescript";

const wordsOf = (text) => text.match(/[\w$]+/g) ?? [];

function wordsIn(folder, pattern) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => pattern.test(file));
  return files.flatMap((file) => wordsOf(readFileSync(join(folder, file), "utf8")));
}

/**
 * The names that a class in `script` defines, and that nothing can reach by their spelling: they are in no string,
 * nor in the glue, which Rust calls by name, nor in the browser's interfaces. Terser keeps its own list of those too.
 */
export function privateMembers(script) {
  const spelt = new Set([...wordsIn("web/glue", /\.ts$/), ...wordsIn("node_modules/typescript/lib", /^lib\..*\.d\.ts$/)]);
  const members = new Set();
  const visit = (node) => {
    const isAssigned = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    if (isAssigned && ts.isPropertyAccessExpression(node.left) && node.left.expression.kind === ts.SyntaxKind.ThisKeyword) members.add(node.left.name.text);
    if (node.members && ts.isClassLike(node)) node.members.forEach(({ name }) => name && ts.isIdentifier(name) && members.add(name.text));
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) wordsOf(node.text).forEach((word) => spelt.add(word));
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("page.js", script, ts.ScriptTarget.Latest));
  return [...members].filter((name) => !spelt.has(name));
}
