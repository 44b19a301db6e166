// Rewrites the imports or the exports of a wasm module.

export const WASM = "dist/site_bg.wasm";
const [IMPORT_SECTION, EXPORT_SECTION] = [2, 7];

/** Numbers are in LEB128. Returns one, and where it ends. */
function read(bytes, at) {
  if (bytes[at] < 0x80) return [bytes[at], at + 1];
  const [rest, end] = read(bytes, at + 1);
  return [bytes[at] - 0x80 + 0x80 * rest, end];
}

const write = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...write(value >> 7)]);

/** `rename` gives each name its new one, or nothing to drop it. */
export const withExports = (wasm, rename) => withEntries(wasm, EXPORT_SECTION, rename);
export const withImports = (wasm, rename) => withEntries(wasm, IMPORT_SECTION, rename);

/** An entry is a name, a kind and a number. An import has the name of its module before them. */
function withEntries(wasm, id, rename) {
  let [start, [size, body]] = [8, read(wasm, 9)];
  while (wasm[start] !== id) [start, [size, body]] = [body + size, read(wasm, body + size + 1)];
  const afterName = (at) => read(wasm, at).reduce((length, name) => name + length);
  const entries = [];
  for (let [count, at] = read(wasm, body); count > 0; count -= 1) {
    const name = id === IMPORT_SECTION ? afterName(at) : at;
    const kind = afterName(name);
    if (id === IMPORT_SECTION && wasm[kind] !== 0) throw new Error("the wasm imports something other than a function");
    const [, end] = read(wasm, kind + 1);
    const renamed = rename(wasm.toString("utf8", read(wasm, name)[1], kind));
    if (renamed) entries.push([...wasm.subarray(at, name), ...write(renamed.length), ...Buffer.from(renamed), ...wasm.subarray(kind, end)]);
    at = end;
  }
  const section = [...write(entries.length), ...entries.flat()];
  return Buffer.concat([wasm.subarray(0, start + 1), Buffer.from([...write(section.length), ...section]), wasm.subarray(body + size)]);
}
