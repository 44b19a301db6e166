// Leptos links wasm-streams, which exports classes that the page never makes. Without them, wasm-opt drops their code.
import { readFileSync, writeFileSync } from "node:fs";

import { WASM, withExports } from "./sections.js";

const BINDINGS = "dist/site.js";
const CLASSES = /^export class IntoUnderlying[^]*?\.prototype\.free;$|^const IntoUnderlying[^;]*;$/gm;

writeFileSync(WASM, withExports(readFileSync(WASM), (name) => !name.includes("intounderlying") && name));
writeFileSync(BINDINGS, readFileSync(BINDINGS, "utf8").replace(CLASSES, ""));
