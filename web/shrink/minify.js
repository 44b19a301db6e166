// Minifies the scripts of the finished site, and the names by which they and the wasm call each other.
import { readFileSync, writeFileSync } from "node:fs";

import { minify } from "terser";

import { privateMembers } from "./members.js";
import { WASM, withExports, withImports } from "./sections.js";

const [BINDINGS, PAGE] = ["dist/site.js", "dist/start-page.js"];
/** The names that wasm-bindgen makes up, most of them with a hash. */
const GENERATED = /\b(__wb|wasm_bindgen_)\w+/g;
const IMPORT = /^ {8}(__wb\w+): function[^]*?^ {8}\}.*\n/gm;

const names = new Map();

function shorten(name) {
  if (name.match(GENERATED) && !names.has(name)) names.set(name, `_${names.size.toString(36)}`);
  return names.get(name) ?? name;
}

async function write(path, script, mangle) {
  writeFileSync(path, (await minify(script, { module: true, ecma: 2022, compress: { passes: 2 }, mangle })).code);
}

writeFileSync(WASM, withExports(withImports(readFileSync(WASM), shorten), shorten));
const used = readFileSync(BINDINGS, "utf8").replace(IMPORT, (whole, name) => (names.has(name) ? whole : ""));
await write(BINDINGS, used.replace(GENERATED, (name) => names.get(name) ?? name), {});

const page = readFileSync(PAGE, "utf8");
await write(PAGE, page, { properties: { regex: new RegExp(`^(${privateMembers(page).join("|").replaceAll("$", "\\$")})$`) } });
