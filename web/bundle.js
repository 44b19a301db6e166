// Trunk's build hook: bundles the TypeScript and the style sheets into the site, and parses its Markdown.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

import { build } from "esbuild";
import { Lexer } from "marked";

const LESSONS = "public/lessons";
/** The pages of the manual. Each after the first becomes a section of it. */
const MANUAL = ["docs/language.md", "docs/continuous.md", "docs/control.md"];
const outdir = process.env.TRUNK_STAGING_DIR ?? "dist";

await build({
  entryPoints: {
    "start-page": "web/glue/start-page.ts",
    "start-worker": "web/glue/start-worker.ts",
    style: "web/style/index.css",
  },
  // wasm-bindgen writes it beside the bundles.
  external: ["./site.js"],
  alias: { "@lezer/common": "./web/glue/editor/no-trees.ts", "@lezer/highlight": "./web/glue/editor/no-tags.ts" },
  outdir,
  loader: { ".woff2": "file" },
  assetNames: "fonts/[name]",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  logLevel: "warning",
});

const lessons = readdirSync(LESSONS).filter((file) => file.endsWith(".md")).map((file) => [basename(file, ".md"), join(LESSONS, file)]);
const read = (path) => Lexer.lex(readFileSync(path, "utf8"));
const manual = MANUAL.flatMap((path, at) => read(path).map((token) => (token.type === "heading" && at > 0 ? { ...token, depth: token.depth + 1 } : token)));
const guides = [["manual", manual], ...lessons.map(([name, path]) => [name, read(path)])];
const paths = ["examples", "lessons"].flatMap((folder) => readdirSync(`public/${folder}`).map((file) => `${folder}/${file}`));
const files = Object.fromEntries(paths.map((path) => [path, readFileSync(`public/${path}`, "utf8")]));
// Each token's source text would only repeat its parts.
writeFileSync(join(outdir, "guides.json"), JSON.stringify({ guides: Object.fromEntries(guides), files }, (key, value) => (key === "raw" ? undefined : value)));
