// Figures, runs and exports as files.
import assert from "node:assert/strict";
import { test } from "node:test";

import { counter, linkTo, openPlayground } from "./playground.js";

test("a figure downloads as SVG, and as a PNG of three times its size", async (t) => {
  const playground = await openPlayground(t, { address: linkTo(counter(2), { view: { tab: "run" } }) });
  await playground.page.locator(".timeline .plot[aria-busy=false] svg").first().waitFor();
  const svg = await playground.download(() => playground.button("Download run as SVG").click());
  const png = await playground.download(() => playground.button("Download run as PNG").click());
  assert.deepEqual([svg.name, png.name], ["counter-run.svg", "counter-run.png"]);
  const size = /^<svg width="(\d+)" height="(\d+)"/.exec(svg.bytes.toString()).slice(1);
  assert.equal(png.bytes.subarray(1, 4).toString(), "PNG");
  assert.deepEqual([png.bytes.readUInt32BE(16), png.bytes.readUInt32BE(20)], size.map((side) => 3 * side));
});

test("every export of the command line downloads", async (t) => {
  const playground = await openPlayground(t, { address: linkTo(counter(2), { view: { tab: "export" } }) });
  await playground.verdict("count", "high", "violated");
  const exports = [
    ["MLD as Text", "counter_mld.txt", "x+ = x + 1"],
    ["PWA as Text", "counter_pwa.txt", "PWA form: 1 region"],
    ["MLD as JSON", "counter_mld.json", '"B5":[1.0]'],
    ["PWA as JSON", "counter_pwa.json", '"regions"'],
    ["MLD as MATLAB", "counter_mld.m", "S.A = [1];"],
    ["PWA as MPT sysStruct", "counter_pwa.m", "sysStruct.guardX"],
    ["MLD as LaTeX", "counter_mld.tex", "\\end{document}"],
    ["PWA as LaTeX", "counter_pwa.tex", "\\end{document}"],
    ["all properties as SMT-LIB", "counter_count_high.smt2", "(check-sat)"],
    ["high as MPS", "counter_count_high.mps", "ENDATA"],
    ["high as LP", "counter_count_high.lp", "last_step"],
  ];
  assert.equal(await playground.page.locator(".exports li button").count(), exports.length);
  for (const [what, file, content] of exports) {
    const { name, bytes } = await playground.download(() => playground.button(`Download ${what}`).click());
    assert.equal(name, file);
    assert.ok(bytes.toString().includes(content), file);
  }
  await playground.assertAccessible();
});

test("a refused export says why, and a text with errors exports nothing", async (t) => {
  const forever = counter(2).replace("HORIZON 3", "HORIZON FOREVER");
  const playground = await openPlayground(t, { address: linkTo(forever, { view: { tab: "export" } }) });
  await playground.button("Download high as MPS").click();
  await playground.page.locator(".exports li .refusal", { hasText: /Nothing was exported.*(FOREVER|horizon)/ }).waitFor();
  await playground.write(`broken ${forever}`);
  await playground.page.locator(".exports .refusal", { hasText: "until the errors" }).waitFor();
  assert.equal(await playground.page.locator(".exports li button:enabled").count(), 0);
});
