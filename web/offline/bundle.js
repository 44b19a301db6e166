// Writes the service worker for the finished site in a folder, which is dist/ unless another is named.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";

import { build } from "esbuild";

const NAME = "service-worker.js";
const site = process.argv[2] ?? "dist";
const sha256 = (bytes) => createHash("sha256").update(bytes).digest("base64");

const paths = readdirSync(site, { recursive: true }).filter((path) => path !== NAME && statSync(join(site, path)).isFile());
const files = Object.fromEntries(paths.sort().map((path) => [path.replaceAll(sep, "/"), `sha256-${sha256(readFileSync(join(site, path)))}`]));

await build({
  entryPoints: ["web/offline/service-worker.ts"],
  outfile: join(site, NAME),
  define: { RELEASE: JSON.stringify({ digest: sha256(JSON.stringify(files)), files }) },
  bundle: true,
  minify: true,
  target: "es2022",
  logLevel: "warning",
});
