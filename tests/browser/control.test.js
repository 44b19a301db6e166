import assert from "node:assert/strict";
import { test } from "node:test";

import { counter, linkTo, openPlayground, siteAddress } from "./playground.js";

const at = (path) => ({ address: `${siteAddress()}#/${path}` });
const outcome = (tab, words) => tab.page.locator(".control .outcome", { hasText: words }).waitFor();
const moment = (tab, words) => tab.page.locator(".control .moment", { hasText: words }).first().waitFor();
const label = (tab, words) => tab.page.locator('.control .plot[aria-busy="false"] text', { hasText: words }).first().waitFor();

async function answer(tab, name, verdict) {
  const element = tab.page.locator(`[data-control="${name}"][data-verdict="${verdict}"]`);
  await element.waitFor();
  return element;
}

/** Switching off is safe exactly where T is from 80 to 90. */
const kettle = (init = "T IN [10, 20]", rate = "2") => `AUTOMATON kettle { STATE { REAL T; }
  LOCATION heating { FLOW { T' = ${rate}; } INVARIANT T <= 100; MAY T >= 20 GOTO off; }
  LOCATION off { } }
CONTROL tea { INIT heating & ${init}; TARGET off & T IN [80, 90]; HORIZON 60; }`;

test("the cart's paths are listed, and its run arrives inside the guard and fails outside the safe set", async (t) => {
  const tab = await openPlayground(t, at("example/cart"));
  const row = await answer(tab, "park", "found");
  assert.match(await row.textContent(), /driving → braking → parked, at cost 4.*Switch to braking with v between 3\.0\d* and 3\.1/s);
  await tab.status("A controller was found.");
  await tab.texts(".control .paths li > span", ["cost 2", "rejected", "cost 4", "accepted"]);
  for (const words of ["backward set in driving", "backward set in braking", "control guard", "target"]) await label(tab, words);
  await outcome(tab, "reaches the target");
  await moment(tab, "Inside the guard");
  await tab.assertAccessible();

  const slider = tab.slider("Moment of switch 1 to braking");
  await slider.press("Home");
  await outcome(tab, /fails.*(stands still|stays) in parked/s);
  assert.ok(Number(/x = ([\d.]+)/.exec(await tab.page.locator(".control .outcome").textContent())[1]) < 9);
  await slider.press("End");
  await outcome(tab, /fails.*breaks the invariant x <= 10 of braking/s);
  await moment(tab, "Outside the guard");
  await tab.assertAccessible();
  await outcome(await openPlayground(t, { address: await tab.share() }), "breaks the invariant x <= 10 of braking");

  await slider.fill("0.5");
  await moment(tab, "Inside the guard");
  const ends = [];
  for (const disturbance of ["at its lowest", "at its highest"]) {
    const before = await tab.page.locator(".control .outcome").textContent();
    await tab.page.getByLabel("Disturbance", { exact: true }).selectOption({ label: disturbance });
    const after = tab.page.locator(".control .outcome", { hasText: "reaches the target" }).filter({ hasNotText: before });
    ends.push(Number(/x = ([\d.]+)/.exec(await after.textContent())[1]));
  }
  // From v = 3.07, the stops are 3.07² (1 / 1.96 - 1 / 2.04) = 0.19 apart.
  assert.ok(Math.abs(ends[1] - ends[0] - 0.19) < 0.01, `${ends}`);

  await tab.button("driving → coasting → parked").click();
  await outcome(tab, "breaks the invariant x <= 10 of coasting");
  const { bytes } = await tab.download(() => tab.button("Download control as SVG").click());
  assert.match(bytes.toString(), /initial set/);
});

test("the reactor gets its temperatures, and is drawn on any two states or over time", async (t) => {
  const tab = await openPlayground(t, at("example/reactor"));
  assert.match(await (await answer(tab, "product", "found")).textContent(), /Switch to cooling with T between 300 and 310/);
  await outcome(tab, /reaches the target.*cD = 0\.3,/s);
  await tab.page.getByLabel("Horizontal axis of the path").selectOption("TIME");
  await label(tab, "TIME");
  await tab.page.getByLabel("Start of the run").selectOption({ index: 1 });
  await outcome(tab, "reaches the target");
  await tab.assertAccessible();
});

test("an answer goes stale with the text or a slider, and none found is no proof", async (t) => {
  const tab = await openPlayground(t, at("example/cart"));
  await answer(tab, "park", "found");
  await tab.type("uneven", "0.12");
  assert.match(await (await answer(tab, "park", "unknown")).textContent(), /does not prove that none exists/);
  await tab.status("No controller was found.");
  await tab.write("AUTOMATON cart {");
  await tab.status("out of date");
  await answer(tab, "park", "stale");
});

test("a path says which starts it leaves out, or why it is refused, and a faulty block is an error", async (t) => {
  const tab = await openPlayground(t, { address: linkTo(kettle("T IN [10, 95]")) });
  await tab.page.locator(".control .paths", { hasText: /Not covered: starts within T in \[(89\.\d+|90), 95\]/ }).waitFor();
  await label(tab, "proposed guard");
  await tab.write(kettle(undefined, "sqrt(T)"));
  await tab.page.locator(".control .paths", { hasText: /refused.*not affine.*line 2/s }).waitFor();
  await tab.write(kettle("T <= 20"));
  await answer(tab, "tea", "error");
  await tab.page.getByText("unbounded").first().waitFor();
});

test("the tab is there only for a CONTROL, and beside checks a block's row opens it", async (t) => {
  const check = "CHECK c { INIT heating & T == 10; HORIZON 1; NEVER hot: T > 50; }";
  const tab = await openPlayground(t, { address: linkTo(`${kettle()}\n${check}`), viewport: { width: 360, height: 740 } });
  await tab.status("1 property holds. A controller was found.");
  assert.equal(await tab.view("Reach").getAttribute("aria-selected"), "true");
  await tab.button("tea").click();
  await outcome(tab, "reaches the target");
  assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), 360);
  await tab.write(counter(5));
  await tab.view("Control").waitFor({ state: "hidden" });
  assert.equal(await tab.view("Reach").getAttribute("aria-selected"), "true");
});

test("the lesson is solved by a controller, and the manual has the page on control", async (t) => {
  const tab = await openPlayground(t, at("lesson/controller"));
  await tab.page.locator('[data-task="open"]:visible', { hasText: "has no controller yet" }).waitFor();
  await tab.type("earliest", "75");
  await tab.page.locator('[data-task="solved"]:visible').waitFor();
  await tab.page.goto(at("manual").address);
  await tab.page.locator(".drawer").getByRole("heading", { name: "Target control" }).waitFor();
  await tab.page.locator(".snippet", { hasText: "CONTROL park" }).getByRole("button").click();
  await answer(tab, "park", "found");
});
