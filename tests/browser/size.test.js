// For the full build only.
import assert from "node:assert/strict";
import { test } from "node:test";

import { gzippedCode } from "./host.js";

test("the wasm, the scripts and the styles total at most 1.2 MB gzipped", (t) => {
  const { sizes, total } = gzippedCode();
  t.diagnostic(`${total} bytes: ${JSON.stringify(sizes)}`);
  assert.ok("site_bg.wasm" in sizes);
  assert.ok(total <= 1_200_000, `${total} bytes`);
});
