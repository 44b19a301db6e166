import assert from "node:assert/strict";
import { test } from "node:test";

import { counter, linkTo, openPlayground, tunable } from "./playground.js";

const drawn = (page) => page.locator('.plot[aria-busy="false"] svg').locator("visible=true").first();
const style = (locator, property) => locator.evaluate((element, property) => getComputedStyle(element)[property], property);

test("the theme is the system's until one is chosen, and reaches the plots", async (t) => {
  const tab = await openPlayground(t, { address: linkTo(counter(2)), colorScheme: "dark" });
  const paper = (colour) => tab.page.locator(`.plot svg > rect[fill="${colour}" i]`).first().waitFor();
  await paper("#161a21");
  assert.equal(await style(tab.page.locator(".views"), "backgroundColor"), "rgb(22, 26, 33)");
  await tab.button("Dark theme").click();
  await paper("#ffffff");
  await tab.page.reload();
  await paper("#ffffff");
  assert.equal(await style(tab.page.locator(".views"), "backgroundColor"), "rgb(255, 255, 255)");
});

test("large type enlarges the source, the verdicts and the plots' labels, and is remembered", async (t) => {
  const tab = await openPlayground(t, { address: linkTo(counter(2)) });
  const heights = async () => {
    await tab.status("violated");
    await tab.page.evaluate(() => document.fonts.ready);
    const parts = [tab.page.locator(".cm-line"), tab.page.locator(".badge"), drawn(tab.page).locator("text")];
    return Promise.all(parts.map((part) => part.first().evaluate((element) => element.getBoundingClientRect().height)));
  };
  const plain = await heights();
  await tab.button("Large type").click();
  await tab.page.reload();
  for (const [part, height] of (await heights()).entries()) assert.ok(height > 1.2 * plain[part], `part ${part}`);
});

test("nothing overflows a phone's width, in any view, also in large type", async (t) => {
  const tab = await openPlayground(t, { viewport: { width: 360, height: 740 }, hasTouch: true });
  await (await tab.verdict("early_alarm", "spoiled", "violated")).getByRole("button").tap();
  for (const type of ["plain", "large"]) {
    for (const view of await tab.page.getByRole("tab").all()) {
      await view.tap();
      assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), 360, type);
    }
    await tab.button("Large type").tap();
  }
});

test("the page is worked by keyboard alone", async (t) => {
  const tab = await openPlayground(t, { address: linkTo(tunable(5)) });
  const { page } = tab;
  const focusIsOn = (selector) => page.locator(`${selector}:focus`).waitFor();
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 40 && !(await page.locator(`${selector}:focus`).count()); presses += 1) {
      await page.keyboard.press("Tab");
    }
    await focusIsOn(selector);
  };
  await tab.verdict("count", "high", "holds");

  await tabTo(".menu summary");
  await page.keyboard.press("Enter");
  await tabTo(".menu button");
  await page.keyboard.press("Escape");
  await focusIsOn(".menu:not([open]) summary");

  await tabTo('[data-panel="Help"]');
  await page.keyboard.press("Enter");
  await focusIsOn(".drawer");
  await page.keyboard.press("Escape");
  await focusIsOn('[data-panel="Help"][aria-expanded="false"]');

  await tabTo(".cm-content");
  assert.equal((await tab.download(() => page.keyboard.press("ControlOrMeta+s"))).name, "counter.hys");
  await tabTo('[type="range"]');
  await page.keyboard.press("Home");
  await tab.verdict("count", "high", "violated");

  await tabTo(".claim button");
  await page.keyboard.press("Enter");
  await focusIsOn('#tab-run[aria-selected="true"]');
  await page.keyboard.press("ArrowRight");
  await focusIsOn('#tab-model[aria-selected="true"]');
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe-core finds nothing in the ${colorScheme} theme, in any view, panel or dialog`, async (t) => {
    const text = tunable(5).replace("x > limit;", "x > limit; NEVER low: x < 0;");
    const tab = await openPlayground(t, { address: linkTo(text, { set: { limit: "2" } }), colorScheme });
    await tab.verdict("count", "low", "holds");
    for (const control of await tab.page.locator("[role=tab]:visible, [data-panel]").all()) {
      await control.click();
      await tab.assertAccessible();
    }
    await tab.openShare();
    await tab.assertAccessible();
  });
}
