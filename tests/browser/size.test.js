// For the full build only.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { DIST } from "./host.js";

test("the wasm, the scripts and the styles total at most 1.2 MB gzipped", (t) => {
  const files = readdirSync(DIST, { recursive: true }).filter((name) => /\.(wasm|js|css)$/.test(name));
  const sizes = files.map((name) => ({ name, bytes: gzipSync(readFileSync(join(DIST, name))).length }));
  const total = sizes.reduce((sum, { bytes }) => sum + bytes, 0);
  t.diagnostic(`${total} bytes: ${sizes.map(({ name, bytes }) => `${name} ${bytes}`).join(", ")}`);
  assert.ok(files.includes("site_bg.wasm"));
  assert.ok(total <= 1_200_000, `${total} bytes`);
});
