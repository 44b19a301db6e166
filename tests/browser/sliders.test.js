import assert from "node:assert/strict";
import { test } from "node:test";

import { linkTo, openPlayground, tunable } from "./playground.js";

test("dragging Ta flips the verdict before the slider is let go, and reset flips it back", async (t) => {
  const tab = await openPlayground(t);
  await tab.verdict("shutdown", "spoiled", "holds");
  const slider = tab.slider("Ta");
  assert.deepEqual(await slider.evaluate(({ min, max, value }) => [min, max, value]), ["383", "393", "391"]);
  const { x, y, width, height } = await slider.boundingBox();
  await tab.page.mouse.move(x + 0.78 * width, y + height / 2);
  await tab.page.mouse.down();
  await tab.page.mouse.move(x + 0.4 * width, y + height / 2, { steps: 15 });
  await tab.verdict("shutdown", "spoiled", "violated");
  await tab.page.mouse.up();
  await tab.shows("REAL Ta = 391;");

  await tab.button("Reset Ta").click();
  await tab.verdict("shutdown", "spoiled", "holds");
  assert.equal(await tab.value("Ta").inputValue(), "391");
});

test("while a slider moves, no verdict for an older value is ever shown as current", async (t) => {
  const tab = await openPlayground(t, { address: linkTo(tunable(3)) });
  await tab.verdict("count", "high", "holds");
  const seen = await tab.slider("limit").evaluate(async (slider) => {
    const seen = new Set();
    for (let move = 0; move < 40; move += 1) {
      slider.value = move % 2 ? "2" : "4";
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      for (let look = 0; look <= move % 7; look += 1) {
        await new Promise((resolve) => setTimeout(resolve));
        seen.add(`${slider.value} ${document.querySelector("[data-verdict]").dataset.verdict}`);
      }
    }
    return [...seen];
  });
  assert.ok(seen.some((state) => state.endsWith("stale")));
  assert.deepEqual(seen.filter((state) => !["2 violated", "4 holds", "2 stale", "4 stale"].includes(state)), []);
  await tab.verdict("count", "high", "violated");
});

test("a typed value is exact, widens the slider, and gets an error if it is no number", async (t) => {
  const tab = await openPlayground(t, { address: linkTo(tunable(3)) });
  await tab.type("limit", "2.99999999999999999999");
  await tab.verdict("count", "high", "violated");
  await tab.type("limit", "50/2");
  await tab.verdict("count", "high", "holds");
  assert.equal(await tab.slider("limit").inputValue(), "25");
  await tab.type("limit", "warm");
  await tab.page.locator(".problems", { hasText: "cannot set limit" }).waitFor();
  await tab.type("limit", "");
  await tab.verdict("count", "high", "holds");
  assert.equal(await tab.value("limit").inputValue(), "3");
});

test("rewriting a parameter in the text takes it back from its slider, and other edits do not", async (t) => {
  const tab = await openPlayground(t, { address: linkTo(tunable(5), { set: { limit: "2" } }) });
  await tab.verdict("count", "high", "violated");
  await tab.write(tunable(5).replace("high", "tall"));
  await tab.verdict("count", "tall", "violated");
  await tab.write(tunable(6));
  await tab.verdict("count", "high", "holds");
  assert.equal(await tab.value("limit").inputValue(), "6");
});

test("a Boolean gets a switch, and a derived parameter follows the others", async (t) => {
  const text = tunable("2 * half")
    .replace("REAL limit", "BOOL armed = FALSE; REAL half = 2; REAL limit")
    .replace("x > limit", "armed & x > limit");
  const tab = await openPlayground(t, { address: linkTo(text) });
  await tab.type("half", "1");
  await tab.verdict("count", "high", "holds");
  await tab.page.getByText("Derived from these").click();
  assert.equal(await tab.value("limit").inputValue(), "2");
  await tab.page.getByRole("checkbox", { name: "armed" }).check();
  await tab.verdict("count", "high", "violated");
});

test("a parameter with no value is pointed to its field, and not to a flag", async (t) => {
  const tab = await openPlayground(t);
  await tab.write(tunable(2).replace("limit = 2", "limit").replace("x + 1", "x + limit").split("CHECK")[0]);
  await tab.page.getByText("or give it one under Parameters").first().waitFor();
  await tab.type("limit", "5");
  await tab.status("The model compiles.");
});
