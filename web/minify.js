// Minifies the script that wasm-bindgen has written for the finished site.
import { build } from "esbuild";

const script = "dist/site.js";
await build({ entryPoints: [script], outfile: script, allowOverwrite: true, minify: true, target: "es2022", logLevel: "warning" });
