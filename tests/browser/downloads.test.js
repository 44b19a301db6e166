// Figures, runs and exports as files.
import assert from "node:assert/strict";
import { test } from "node:test";

import { counter, linkTo, openPlayground } from "./playground.js";

test("a figure downloads as SVG, and as a PNG of three times its size", async (t) => {
  const playground = await openPlayground(t, { address: linkTo(counter(2), { view: { tab: "run" } }) });
  await playground.page.locator("#panel-run .plot[aria-busy=false] svg").first().waitFor();
  const svg = await playground.download(() => playground.button("Download run as SVG").click());
  const png = await playground.download(() => playground.button("Download run as PNG").click());
  assert.deepEqual([svg.name, png.name], ["counter-run.svg", "counter-run.png"]);
  const size = /^<svg width="(\d+)" height="(\d+)"/.exec(svg.bytes.toString()).slice(1);
  assert.equal(png.bytes.subarray(1, 4).toString(), "PNG");
  assert.deepEqual([png.bytes.readUInt32BE(16), png.bytes.readUInt32BE(20)], size.map((side) => 3 * side));
});
