import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";

import { counter, openPlayground, siteAddress } from "./playground.js";

const drafts = (tab) => tab.picker.locator('option[value^="draft:"]');

async function openDraft(tab, position) {
  await tab.picker.selectOption(await drafts(tab).nth(position).getAttribute("value"));
}

test("edited text survives a reload, an example and a link", async (t) => {
  const tab = await openPlayground(t);
  await tab.shows("SYSTEM evaporator");
  const evaporator = await tab.share();
  await tab.write(counter(7));
  await tab.page.reload();
  await tab.shows("x > 7");

  await tab.picker.selectOption("example:thermostat");
  await tab.shows("SYSTEM thermostat");
  await tab.page.goto(evaporator);
  await tab.shows("SYSTEM evaporator");
  await tab.write(counter(8));
  await openDraft(tab, 1);
  await tab.shows("x > 7");
});

test("two tabs on one draft do not overwrite each other", async (t) => {
  const first = await openPlayground(t);
  await first.write(counter(1));
  const second = await first.anotherTab();
  await second.shows("x > 1");
  await first.write(counter(2));
  await second.page.waitForFunction(() => Object.values(localStorage).some((draft) => draft.includes("x > 2")));
  await second.write(counter(3));
  await first.page.reload();
  await first.shows("x > 2");
  await second.page.reload();
  await second.shows("x > 3");
});

test("a draft of format 1 opens, and can be deleted", async (t) => {
  const frozen = '{"format":1,"title":"Thermostat","source":"/* kept since format 1 */","set":[["a","2"]],"saved":1790000000000}';
  const prepare = (context) => context.addInitScript((draft) => localStorage.setItem("guardline.draft.1-2", draft), frozen);
  const tab = await openPlayground(t, { prepare });
  await openDraft(tab, 0);
  await tab.shows("kept since format 1");
  await tab.page.getByText("a = 2").waitFor();
  tab.page.once("dialog", (dialog) => dialog.accept());
  await tab.button("Delete draft").click();
  await tab.shows("SYSTEM evaporator");
  assert.equal(await drafts(tab).count(), 0);
});

test("a full store gets a warning, and the text lasts as long as the page", async (t) => {
  const prepare = (context) =>
    context.addInitScript(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException("full", "QuotaExceededError");
      };
    });
  const tab = await openPlayground(t, { prepare });
  await tab.write(counter(7));
  await tab.page.getByRole("alert").filter({ hasText: "cannot be saved" }).waitFor();
  await tab.picker.selectOption("example:thermostat");
  await tab.shows("SYSTEM thermostat");
  await openDraft(tab, 0);
  await tab.shows("x > 7");
});

test("a link's files open as one text, and its parameter values count until they are dropped", async (t) => {
  const [system, check] = counter("limit").replace("STATE", "PARAMETER { REAL limit = 5; } STATE").split(/(?=CHECK)/);
  const files = [system, check].map((text, number) => ({ name: `part${number}.hys`, text }));
  const payload = deflateSync(JSON.stringify({ files, set: { limit: "2" } })).toString("base64url");
  const tab = await openPlayground(t, { address: `${siteAddress()}#v1.${payload}` });
  await tab.verdict("count", "high", "violated");
  await tab.button("Use the text's values").click();
  await tab.verdict("count", "high", "holds");
});

test("a cut link says so, and leaves the text alone", async (t) => {
  const tab = await openPlayground(t);
  await tab.write(counter(7));
  const cut = (await tab.share()).slice(0, -12);
  await tab.page.goto(cut);
  await tab.page.getByRole("alert").filter({ hasText: "damaged" }).waitFor();
  await tab.shows("x > 7");

  const colleague = await openPlayground(t, { address: cut });
  await colleague.page.getByRole("alert").filter({ hasText: "damaged" }).waitFor();
  await colleague.verdict("shutdown", "spoiled", "holds");
});

test("markup in a source stays text, also through a link", async (t) => {
  const markup = '<b id="marked">bold</b>';
  const tab = await openPlayground(t);
  await tab.write(`/* ${markup} */\n${counter(2)}`);
  await tab.verdict("count", "high", "violated");
  const colleague = await openPlayground(t, { address: await tab.share() });
  await colleague.shows(markup);
  await tab.write(counter(markup));
  await tab.status("error");
  for (const { page } of [tab, colleague]) assert.equal(await page.locator("#marked").count(), 0);
});
