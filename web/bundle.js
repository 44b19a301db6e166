// Trunk's build hook: bundles the TypeScript and the style sheets into the site.
import { build } from "esbuild";

await build({
  entryPoints: {
    glue: "web/glue/index.ts",
    "start-page": "web/glue/start-page.ts",
    "start-worker": "web/glue/start-worker.ts",
    style: "web/style/index.css",
  },
  // wasm-bindgen writes these two beside the bundles.
  external: ["./page.js", "./worker.js"],
  outdir: process.env.TRUNK_STAGING_DIR ?? "dist",
  loader: { ".woff2": "file" },
  assetNames: "fonts/[name]",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  logLevel: "warning",
});
