import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { DIST } from "./host.js";
import { counter, openPlayground } from "./playground.js";

/** Opens the page with `script` in place of the worker's own, until `mend` is called. */
async function openWithFaultyWorker(t, script, { fakeClock = false, scripts = {} } = {}) {
  let isMended = false;
  const serve = (route) => (isMended ? route.continue() : route.fulfill({ contentType: "text/javascript", body: script }));
  const prepare = async (context) => {
    // Its timers have ids too large for the wasm to cancel, so only a test that skips time uses it.
    if (fakeClock) await context.clock.install();
    await context.route("**/start-worker.js", serve);
    for (const [name, body] of Object.entries(scripts)) {
      await context.route(`**/${name}`, (route) => route.fulfill({ contentType: "text/javascript", body }));
    }
  };
  const tab = await openPlayground(t, { prepare });
  return { tab, mend: () => (isMended = true) };
}

async function assertRecovers(tab, mend) {
  await tab.shows("NEVER high: x > 2;");
  await mend();
  await tab.button("Verify").click();
  await tab.verdict("count", "high", "violated");
}

const HANG = "onmessage = () => {};";

test("Stop ends the work without a verdict, and Verify starts it again", async (t) => {
  const { tab, mend } = await openWithFaultyWorker(t, HANG);
  await tab.write(counter(2));
  await tab.button("Stop").click();
  await tab.status("Stopped");
  assert.equal(await tab.page.locator("[data-verdict]").count(), 0);
  await assertRecovers(tab, mend);
});

test("a long verification shows progress and can be stopped", async (t) => {
  const tab = await openPlayground(t);
  await tab.verdict("shutdown", "spoiled", "holds");
  // The state never repeats, and only the last of a billion steps breaks the property.
  await tab.write(counter(999999999.5).replace("[0, 10]", "[0, 2e9]").replace("HORIZON 3", "HORIZON 1000000000"));
  await tab.page.locator(".status", { hasText: /step \d+/ }).waitFor();
  await tab.button("Stop").click();
  await tab.verdict("count", "high", "stopped");
  await tab.write(counter(5));
  await tab.verdict("count", "high", "holds");
});

test("a crash gets a plain message, keeps the text, and the next run has a new worker", async (t) => {
  // The smallest wasm module whose start function traps, which is how a panic ends.
  const trap = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 8, 1, 0, 10, 5, 1, 3, 0, 0, 11];
  const engine = `export default async () => {};
                  export const serve = () => new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array([${trap}])));`;
  const script = readFileSync(join(DIST, "start-worker.js"), "utf8").replace("./site.js", "./trap.js");
  const { tab, mend } = await openWithFaultyWorker(t, script, { scripts: { "trap.js": engine } });
  await tab.write(counter(2));
  await tab.status("crashed");
  await assertRecovers(tab, mend);
});

test("a worker that falls silent is timed out and replaced", async (t) => {
  const { tab, mend } = await openWithFaultyWorker(t, HANG, { fakeClock: true });
  await tab.write(counter(2));
  const skipTime = setInterval(() => tab.page.clock.fastForward(20_000), 200);
  await tab.status("stopped answering").finally(() => clearInterval(skipTime));
  await assertRecovers(tab, mend);
});

test("restarts do not fetch the engine again", async (t) => {
  let fetches = 0;
  const prepare = (context) => context.on("request", (request) => (fetches += request.url().endsWith("site_bg.wasm")));
  const tab = await openPlayground(t, { prepare });
  await tab.picker.selectOption("example:cruise");
  await tab.page.locator('[data-check="town"]').first().waitFor();
  await tab.write(counter(5));
  await tab.verdict("count", "high", "holds");
  assert.equal(fetches, 1);
});
