// Measures the site in dist/: its size, a verdict after an edit, and the main thread during the cruise checks.
import { readFileSync } from "node:fs";

import { gzippedCode, startBrowser, startHost } from "./host.js";

const VERIFICATION = readFileSync(new URL("../../web/src/page/verification.rs", import.meta.url), "utf8");
const DEBOUNCE_MS = Number(VERIFICATION.match(/const DEBOUNCE: Duration = Duration::from_millis\((\d+)\)/)[1]);
const EDITS = 15;

/** Runs in the page: notes the last edit, when each property got each verdict, and every long task. */
function watch() {
  const seen = (globalThis.seen = { edit: 0, verdicts: {}, tasks: [] });
  addEventListener("beforeinput", () => (seen.edit = performance.now()), true);
  new MutationObserver(() => {
    for (const { dataset } of document.querySelectorAll("[data-verdict]")) {
      const key = `${dataset.check}.${dataset.property}`;
      if (seen.verdicts[key]?.verdict !== dataset.verdict) seen.verdicts[key] = { verdict: dataset.verdict, at: performance.now() };
    }
  }).observe(document, { subtree: true, childList: true, attributeFilter: ["data-verdict"] });
  new PerformanceObserver((list) => seen.tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({ type: "longtask" });
}

async function settled(page) {
  await page.getByRole("button", { name: "Verify", exact: true }).waitFor();
  await page.waitForFunction(() => ![...document.querySelectorAll('[aria-busy="true"]')].some((part) => part.checkVisibility()));
}

async function timeEdits(page) {
  const delays = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const [alarm, verdict] = edit % 2 ? [391, "holds"] : [390, "violated"];
    await page.locator(".cm-line", { hasText: "REAL Ta =" }).click();
    await page.keyboard.press("End");
    await page.keyboard.press("Shift+Home");
    await page.keyboard.insertText(`REAL Ta = ${alarm};`);
    await page.locator(`[data-check="shutdown"][data-property="drained"][data-verdict="${verdict}"]`).waitFor();
    await settled(page);
    delays.push(await page.evaluate(() => globalThis.seen.verdicts["shutdown.drained"].at - globalThis.seen.edit));
  }
  return delays.map((delay) => delay - DEBOUNCE_MS).sort((a, b) => a - b);
}

async function timeCruise(page) {
  const start = await page.evaluate(() => ((globalThis.seen.tasks = []), performance.now()));
  await page.getByLabel("Open an example or a draft").selectOption("example:cruise");
  await page.locator('[data-check="motorway"][data-verdict="violated"]').waitFor();
  await settled(page);
  const { verdicts, tasks } = await page.evaluate(() => globalThis.seen);
  return { verdicts: verdicts["motorway.late"].at - start, longest: Math.max(0, ...tasks) };
}

const [host, browser] = await Promise.all([startHost(), startBrowser()]);
try {
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
  page.setDefaultTimeout(120_000);
  await page.addInitScript(watch);
  await page.goto(host.address);
  await settled(page);
  const delays = await timeEdits(page);
  const { verdicts, longest } = await timeCruise(page);
  console.log(`| What | Measured |
|---|---|
| The wasm, scripts and styles, gzipped | ${(gzippedCode().total / 1e6).toFixed(2)} MB |
| Evaporator, from the debounce to both \`shutdown\` verdicts: median of ${EDITS} edits | ${delays[EDITS >> 1].toFixed(0)} ms |
| The same, slowest | ${delays.at(-1).toFixed(0)} ms |
| Cruise control, from opening it to the last verdict of its three checks | ${(verdicts / 1000).toFixed(1)} s |
| Longest main-thread task until its ranges and plots are done | ${longest ? `${longest.toFixed(0)} ms` : "under 50 ms"} |`);
} finally {
  await browser.close();
  host.stop();
}
