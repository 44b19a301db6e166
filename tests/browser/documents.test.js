import assert from "node:assert/strict";
import { test } from "node:test";

import { counter, openPlayground, tunable } from "./playground.js";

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
  const prepare = (context) =>
    context.addInitScript((draft) => location.host && localStorage.setItem("guardline.draft.1-2", draft), frozen);
  const tab = await openPlayground(t, { prepare });
  await openDraft(tab, 0);
  await tab.shows("kept since format 1");
  await tab.page.getByText("a = 2").waitFor();
  tab.page.once("dialog", (dialog) => dialog.accept());
  await tab.file("Delete draft");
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
  await tab.alert("cannot be saved");
  await tab.picker.selectOption("example:thermostat");
  await tab.shows("SYSTEM thermostat");
  await openDraft(tab, 0);
  await tab.shows("x > 7");
});

test("a store that is switched off gets the same warning, and the page works", async (t) => {
  const prepare = (context) =>
    context.addInitScript(() => {
      const get = () => {
        throw new DOMException("denied", "SecurityError");
      };
      for (const store of ["localStorage", "sessionStorage"]) Object.defineProperty(globalThis, store, { get });
    });
  const tab = await openPlayground(t, { prepare });
  await tab.write(counter(2));
  await tab.alert("cannot be saved");
  await tab.verdict("count", "high", "violated");
  await tab.page.getByText("Nothing you type leaves this browser").waitFor();
});

test("a draft keeps its slider values", async (t) => {
  const tab = await openPlayground(t);
  await tab.write(tunable(5));
  await tab.type("limit", "2");
  await tab.page.reload();
  await tab.verdict("count", "high", "violated");
  assert.equal(await tab.value("limit").inputValue(), "2");
});

async function choose(tab, files) {
  const [chooser] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.file("Open…")]);
  await chooser.setFiles(Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: "text/plain" })));
}

test("opened files become one new draft, which downloads under the model's name", async (t) => {
  const tab = await openPlayground(t);
  await tab.write(counter(7));
  const [system, check] = counter(2).split(/(?=CHECK)/);
  await choose(tab, { "checks.txt": Buffer.from(check), "count.hys": Buffer.from(`/* 20 °C */\r\n${system}`, "latin1") });
  await tab.verdict("count", "high", "violated");
  assert.equal(await drafts(tab).count(), 2);

  await tab.write(`/* 20 °C */ ${counter(3)}`);
  const { name, bytes } = await tab.download(() => tab.file("Download the source"));
  assert.deepEqual([name, bytes.toString()], ["count.hys", `/* 20 °C */ ${counter(3)}`]);
});

test("a binary or huge file is refused by name or size, and the text stays", async (t) => {
  const tab = await openPlayground(t);
  await tab.write(counter(7));
  await choose(tab, { "plot.png": Buffer.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13]) });
  await tab.alert("plot.png is not a text file");
  await choose(tab, { "huge.hys": Buffer.alloc(5 << 20, " ") });
  await tab.alert("at most 4 MB");
  await tab.shows("x > 7");
});

test("a file dropped on the editor opens in place of the text, and markup in its name stays text", async (t) => {
  const name = '<img id="marked" src=x>.hys';
  const tab = await openPlayground(t);
  await tab.shows("SYSTEM evaporator");
  const carry = ([name, text]) => {
    const data = new DataTransfer();
    data.items.add(new File([text], name));
    return data;
  };
  await tab.editor.dispatchEvent("drop", { dataTransfer: await tab.page.evaluateHandle(carry, [name, counter(2)]) });
  await tab.verdict("count", "high", "violated");
  assert.ok((await drafts(tab).textContent()).startsWith(name));
  assert.equal(await tab.page.locator('#marked, [data-check="shutdown"]').count(), 0);
});

test("a new model verifies as it stands", async (t) => {
  const tab = await openPlayground(t);
  await tab.file("New model");
  // The level tends to 1 / 0.2, which is short of the 6 that spills.
  await tab.verdict("filling", "spills", "holds");
});
