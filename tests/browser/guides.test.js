import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { test } from "node:test";

import { counter, openPlayground, siteAddress } from "./playground.js";

const at = (path) => ({ address: `${siteAddress()}#/${path}` });
const drawer = (tab) => tab.page.locator(".drawer");
const task = (tab, state, words = "") => tab.page.locator(`[data-task="${state}"]:visible`, { hasText: words }).waitFor();
const drafts = (tab) => tab.picker.locator('option[value^="draft:"]');
const fitsWidth = (tab) => tab.page.evaluate(() => [document.documentElement, document.querySelector(".drawer .text")].every((part) => part.scrollWidth <= part.clientWidth));

test("the first lesson is solved with its slider, and stays done", async (t) => {
  const tab = await openPlayground(t);
  await tab.button("Lessons").click();
  await drawer(tab).getByRole("link", { name: "A thermostat" }).click();
  await task(tab, "open", "In comfort, chilly is violated");
  await tab.type("setting", "23");
  await task(tab, "open", "In comfort, stuffy is violated");
  await tab.type("setting", "19");
  await task(tab, "solved");
  await tab.assertAccessible();
  await tab.page.reload();
  await tab.button("All lessons").click();
  assert.deepEqual(await drawer(tab).locator("a:has(.badge) b").allTextContents(), ["A thermostat"]);
});

test("a lesson marked done in format 1 is done", async (t) => {
  const prepare = (context) => context.addInitScript(() => location.host && localStorage.setItem("guardline.lesson.memory", "1"));
  const tab = await openPlayground(t, { ...at("lessons"), prepare });
  await drawer(tab).getByRole("link", { name: /Logic with memory\s*done/ }).waitFor();
});

test("deleting the property does not solve a lesson", async (t) => {
  const tab = await openPlayground(t, at("lesson/thermostat"));
  await tab.rewriteLine("NEVER chilly", " ");
  await tab.status("1 property holds.");
  await task(tab, "open", "The task needs NEVER chilly: T < 18;");
});

test("each lesson starts open, and its solution solves it", async (t) => {
  const tab = await openPlayground(t, at("lesson/thermostat"));
  const count = (await readdir(new URL("../../public/lessons/", import.meta.url))).filter((file) => file.endsWith(".md")).length;
  for (let number = 1; number <= count; number += 1) {
    await drawer(tab).getByText(`Lesson ${number} of ${count}`).waitFor();
    await task(tab, "open");
    assert.equal(await drawer(tab).locator(".task .markdown p").count(), 1);
    await drawer(tab).getByText("Solution", { exact: true }).click();
    await tab.button("Open the solution").click();
    await task(tab, "solved");
    await tab.button(number < count ? "Next lesson" : "On to the gallery").click();
  }
  await drawer(tab).getByRole("heading", { name: "Gallery" }).waitFor();
  assert.equal(await drafts(tab).count(), 0);
  // Reading a solution is not doing the task.
  await tab.button("Lessons").click();
  await tab.button("All lessons").click();
  await drawer(tab).getByRole("link", { name: "A thermostat" }).waitFor();
  assert.equal(await drawer(tab).locator("a .badge").count(), 0);
});

test("work on a lesson is kept, resumed and shared, and other drafts stay", async (t) => {
  const tab = await openPlayground(t);
  await tab.shows("SYSTEM evaporator");
  await tab.write(counter(7));
  await tab.page.goto(at("lesson/memory").address);
  await tab.rewriteLine("on = cold;", "on = ~hot & (on | cold);");
  await task(tab, "solved");
  const teacher = await openPlayground(t, { address: await tab.share() });
  await task(teacher, "solved");

  await drawer(await tab.anotherTab(at("manual").address)).getByRole("heading", { name: "Manual" }).waitFor();

  await tab.button("Start over").click();
  await task(tab, "open");
  await tab.page.goto(at("example/ball").address);
  await tab.shows("SYSTEM ball");
  await drawer(tab).getByRole("link", { name: "Logic with memory" }).click();
  await tab.shows("~hot & (on | cold)");
  await tab.picker.selectOption(await drafts(tab).nth(1).getAttribute("value"));
  await tab.shows("x > 7");
});

test("the gallery has a picture of every example, and opens one by keyboard", async (t) => {
  const tab = await openPlayground(t, at("gallery"));
  const cards = drawer(tab).getByRole("link");
  const files = await readdir(new URL("../../public/examples/", import.meta.url));
  const links = await cards.evaluateAll((all) => all.map((card) => card.hash));
  assert.deepEqual(links.sort(), files.map((file) => `#/example/${file.split(".")[0]}`).sort());
  await cards.locator("img").evaluateAll((all) => Promise.all(all.map((image) => image.decode())));
  await cards.filter({ hasText: "Level crossing" }).press("Enter");
  await tab.verdict("all_trains", "danger", "violated");
  await tab.assertAccessible();
});

test("a link to an example that does not exist says so", async (t) => {
  const tab = await openPlayground(t, at("example/<b>x"));
  await tab.alert("names no example");
  await tab.shows("SYSTEM evaporator");
});

test("the manual has every section of its source, and its snippets open in the editor", async (t) => {
  const tab = await openPlayground(t, at("manual"));
  const source = await readFile(new URL("../../docs/language.md", import.meta.url), "utf8");
  const sections = [...source.matchAll(/^## (.*)/gm)].map(([, title]) => title.replaceAll("`", ""));
  sections.push("Continuous time", "Target control");
  await drawer(tab).getByRole("navigation").getByRole("button", { name: "Expressions" }).press("Enter");
  assert.equal(await tab.page.locator(":focus").evaluate((heading) => heading.outerHTML), '<h3 tabindex="-1">Expressions</h3>');
  assert.deepEqual(await drawer(tab).locator("h3").allTextContents(), sections);
  await drawer(tab).getByRole("heading", { name: "When the answer is unknown" }).waitFor();
  // Neither Markdown's escapes nor HTML's show.
  assert.equal(await drawer(tab).locator("dt").getByText("|, ||", { exact: true }).count(), 1);
  assert.doesNotMatch(await drawer(tab).innerText(), /&(lt|gt|amp|quot|#39);|\*\*|`/);
  await tab.button("Open in the editor").click();
  await tab.verdict("supply", "dry", "holds");
  await tab.verdict("supply", "calm", "violated");
  await tab.assertAccessible();
});

test("on a dark phone in large type, the guides fit and give way to the editor", async (t) => {
  const tab = await openPlayground(t, { viewport: { width: 390, height: 800 }, colorScheme: "dark" });
  await tab.button("Large type").click();
  for (const panel of ["Gallery", "Manual", "Lessons"]) {
    await tab.button(panel).click();
    await drawer(tab).locator("a, pre").first().waitFor();
    assert.ok(await fitsWidth(tab), panel);
    await tab.assertAccessible();
    if (panel !== "Lessons") await tab.button("Close").click();
  }
  await drawer(tab).getByRole("link", { name: "A thermostat" }).click();
  await tab.button("Try it").click();
  await tab.type("setting", "20");
  await task(tab, "solved");
  await tab.button("Lesson 1").click();
  await tab.button("Next lesson").waitFor();
});

test("the guides work offline", async (t) => {
  const tab = await openPlayground(t, { serviceWorkers: "allow" });
  await tab.page.waitForFunction(() => navigator.serviceWorker.controller);
  await tab.page.context().setOffline(true);
  const later = await tab.anotherTab(at("gallery").address);
  await drawer(later).locator("img").last().evaluate((image) => image.decode());
  await later.page.goto(at("lesson/ranges").address);
  await task(later, "open", "In batch, mild is violated");
});
