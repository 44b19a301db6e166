// Minifies the scripts of the finished site, and the names by which the wasm imports from them.
import { readFileSync, writeFileSync } from "node:fs";

import { minify } from "terser";

const [WASM, BINDINGS, PAGE] = ["dist/site_bg.wasm", "dist/site.js", "dist/start-page.js"];
const IMPORT_SECTION = 2;

/** Numbers are in LEB128. Returns one, and where it ends. */
function read(bytes, at) {
  if (bytes[at] < 0x80) return [bytes[at], at + 1];
  const [rest, end] = read(bytes, at + 1);
  return [bytes[at] - 0x80 + 0x80 * rest, end];
}

const write = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...write(value >> 7)]);

/** The module with short names for its imports, which wasm-bindgen ends in hashes, and the new name of each. */
function withShortImports(wasm) {
  let [start, [size, body]] = [8, read(wasm, 9)];
  while (wasm[start] !== IMPORT_SECTION) [start, [size, body]] = [body + size, read(wasm, body + size + 1)];
  let [count, at] = read(wasm, body);
  const [section, names] = [write(count), new Map()];
  for (; count > 0; count -= 1) {
    const [moduleLength, module] = read(wasm, at);
    const [nameLength, name] = read(wasm, module + moduleLength);
    const kind = name + nameLength;
    if (wasm[kind] !== 0) throw new Error("the wasm imports something other than a function");
    const [, end] = read(wasm, kind + 1);
    const [long, short] = [wasm.toString("utf8", name, kind), `_${count.toString(36)}`];
    if (!names.has(long)) names.set(long, short);
    section.push(...wasm.subarray(at, module + moduleLength), names.get(long).length, ...Buffer.from(names.get(long)), ...wasm.subarray(kind, end));
    at = end;
  }
  return [Buffer.concat([wasm.subarray(0, start + 1), Buffer.from([...write(section.length), ...section]), wasm.subarray(body + size)]), names];
}

const [wasm, names] = withShortImports(readFileSync(WASM));
writeFileSync(WASM, wasm);
const bindings = readFileSync(BINDINGS, "utf8").replace(/\b__wb\w+/g, (name) => names.get(name) ?? name);
for (const [path, text] of [[BINDINGS, bindings], [PAGE, readFileSync(PAGE, "utf8")]]) {
  writeFileSync(path, (await minify(text, { module: true, ecma: 2022 })).code);
}
