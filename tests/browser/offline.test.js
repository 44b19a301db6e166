import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFile, cp, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import { DIST, startHost } from "./host.js";
import { counter, openPlayground } from "./playground.js";

/** Visits a copy of the site, and waits until the browser has stored it. */
async function visit(t) {
  const folder = await mkdtemp(join(tmpdir(), "guardline-site-"));
  await cp(DIST, folder, { recursive: true });
  const host = await startHost(folder);
  const tab = await openPlayground(t, { address: host.address, serviceWorkers: "allow" });
  t.after(host.stop);
  t.after(() => rm(folder, { recursive: true }));
  await tab.page.waitForFunction(() => navigator.serviceWorker.controller);
  return { tab, host, folder };
}

/** Puts a release on the host that differs in its title. */
async function release(folder, title) {
  const index = join(folder, "index.html");
  await writeFile(index, (await readFile(index, "utf8")).replace(/<title>.*?</, `<title>${title}<`));
  execFileSync(process.execPath, ["web/offline/bundle.js", folder]);
}

const titled = (tab, title) => tab.page.waitForFunction((title) => document.title === title, title);

test("after one visit the page, its examples and its links work without the host", async (t) => {
  const { tab, host } = await visit(t);
  host.stop();
  await tab.page.reload();
  await tab.picker.selectOption("example:thermostat");
  await tab.verdict("tight_comfort", "chilly", "violated");
  const embedded = await tab.anotherTab((await tab.share()).replace("#", "?embed=all#"));
  await embedded.verdict("tight_comfort", "chilly", "violated");
});

test("a new release is offered, taken whole by every tab, and leaves the drafts and one cache", async (t) => {
  const { tab, host, folder } = await visit(t);
  await tab.write(counter(2));
  await release(folder, "Second");
  const other = await tab.anotherTab(host.address);
  await other.alert("new release");
  assert.equal(await other.page.title(), "Guardline");

  await other.button("Reload").click();
  await Promise.all([titled(tab, "Second"), titled(other, "Second")]);
  await tab.verdict("count", "high", "violated");
  assert.equal((await tab.page.evaluate(() => caches.keys())).length, 1);
});

test("a half-uploaded release is passed over, and a plain reload takes a whole one", async (t) => {
  const { tab, folder } = await visit(t);
  await release(folder, "Broken");
  await appendFile(join(folder, "start-page.js"), "\n// not the file that the release lists");
  const outcome = await tab.page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    await new Promise((resolve) => installing.addEventListener("statechange", resolve));
    return installing.state;
  });
  assert.equal(outcome, "redundant");

  await release(folder, "Mended");
  await tab.page.reload();
  await tab.alert("new release");
  await tab.page.reload({ waitUntil: "commit" });
  await titled(tab, "Mended");
});
