import assert from "node:assert/strict";
import { readdir } from "node:fs/promises";
import { test } from "node:test";

import { counter, openPlayground } from "./playground.js";

test("the evaporator opens first, with its verdicts and the run that is lost at step 19", async (t) => {
  const tab = await openPlayground(t);
  await tab.verdict("shutdown", "spoiled", "holds");
  await tab.verdict("shutdown", "drained", "holds");
  const lost = await tab.verdict("early_alarm", "spoiled", "violated");
  assert.match(await lost.innerText(), /step 19\b/);

  await lost.getByRole("button", { name: "Show the run" }).click();
  await tab.page.locator(".timeline svg").waitFor();
  const rows = tab.page.locator(".run tbody tr");
  assert.equal(await rows.count(), 20);
  assert.match(await rows.first().innerText(), /^0\s+373\s/);
});

test("the verdict flips between Ta = 390.48 and 390.481, and a link opens the edit in a new profile", async (t) => {
  const tab = await openPlayground(t);
  await tab.verdict("shutdown", "spoiled", "holds");
  await tab.rewriteLine("REAL Ta = 391;", "REAL Ta = 390.48;");
  await tab.verdict("shutdown", "spoiled", "violated");
  await tab.page.locator('.views[data-stale="false"] .plot svg').first().waitFor();
  const address = await tab.share();

  await tab.rewriteLine("REAL Ta = 390.48;", "REAL Ta = 390.481;");
  await tab.verdict("shutdown", "spoiled", "holds");

  const colleague = await openPlayground(t, { address });
  await colleague.shows("REAL Ta = 390.48;");
  await colleague.verdict("shutdown", "spoiled", "violated");
});

test("results of older text are marked stale, and an error is underlined and listed with its hint", async (t) => {
  const tab = await openPlayground(t);
  await tab.write(counter(5));
  await tab.verdict("count", "high", "holds");

  // Letters of two and of four bytes come before the error, whose place has to allow for them.
  await tab.write(counter(5).replace("x = x + 1", "/* é 🌡 */ x = x * x"));
  assert.equal(await tab.page.locator('[data-verdict="holds"]').count(), 0);
  await tab.status("error");
  await tab.verdict("count", "high", "stale");
  assert.equal((await tab.page.locator(".cm-lintRange-error").allInnerTexts()).join(""), "x * x");
  assert.match(await tab.page.locator(".problems li").first().innerText(), /Line 3.*Hint:/s);

  await tab.write(counter(2));
  await tab.verdict("count", "high", "violated");
  assert.equal(await tab.page.locator(".cm-lintRange-error, .problems li").count(), 0);
});

test("a blocked run is shown, with the reason", async (t) => {
  const tab = await openPlayground(t);
  await tab.write(counter(50).replace("HORIZON 3", "HORIZON 20"));
  await tab.verdict("count", "high", "holds");
  const blocked = tab.page.locator(".blocked");
  // 11 is the first value outside the bounds of x.
  assert.match(await blocked.innerText(), /step 11\b.*\bx\b/s);
  await blocked.getByRole("button", { name: "Show the run" }).click();
  await tab.page.locator(".run tbody tr").nth(11).waitFor();
});

test("every example is in the picker, and opens without an error", async (t) => {
  const tab = await openPlayground(t);
  for (const file of await readdir(new URL("../../public/examples/", import.meta.url))) {
    await tab.picker.selectOption(`example:${file.split(".")[0]}`);
    await tab.page.locator('.checks[data-stale="false"] .property').first().waitFor();
    assert.equal(await tab.page.locator('.problems [data-severity="error"]').count(), 0, file);
  }
});

test("the cruise control verifies while the editor answers keys", async (t) => {
  const tab = await openPlayground(t);
  await tab.picker.selectOption("example:cruise");
  await tab.page.locator('[data-check="town"]').first().waitFor();
  await tab.editor.focus();
  await tab.page.keyboard.press("ArrowDown");
  const seen = await tab.page.waitForFunction(() => {
    const hasMoved = document.querySelector(".cm-activeLineGutter")?.textContent === "2";
    return hasMoved && document.querySelector("[role=status]").textContent;
  });
  assert.equal(await seen.jsonValue(), "Verifying…");

  tab.page.setDefaultTimeout(90_000);
  await tab.verdict("town", "speeding", "violated");
  await tab.verdict("town", "late", "holds");
  await tab.verdict("above_35", "speeding", "holds");
  await tab.verdict("motorway", "late", "violated");
});
