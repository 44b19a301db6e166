// The run view: stepping, the lit source, and the user's own runs.
import assert from "node:assert/strict";
import { test } from "node:test";

import { counter, linkTo, openPlayground } from "./playground.js";

/** With no inflow, x goes 0, 2, 4, 3, 5, 4 under the check's SET, and y stays. */
const saw = `SYSTEM saw { /* 🙂 */
  INTERFACE {
    PARAMETER { REAL rise = 1; }
    STATE { REAL x [-20, 20], y [0, 10]; }
    INPUT { REAL inflow [-1, 1]; }
  }
  IMPLEMENTATION {
    AUX { REAL change; BOOL full; }
    AD { /* 🙂 */ full = x >= 4; }
    DA { change = {IF full THEN -1 ELSE rise}; }
    CONTINUOUS { x = x + change + inflow; y = y; }
  }
}
CHECK calm { SET rise = 2; INIT x == 0 & y == 0; INPUTS inflow == 0; HORIZON 8; NEVER high: x >= 5; }
CHECK wide { SET rise = 2; INIT x IN [-1, 1] & y IN [2, 4]; HORIZON 5; NEVER huge: x >= 7; }`;

async function openRun(t, text, view = {}, options = {}) {
  const tab = await openPlayground(t, { address: linkTo(text, { view: { tab: "run", ...view } }), ...options });
  await tab.page.locator('.timeline .plot[aria-busy="false"] svg').waitFor();
  return tab;
}

const lit = (tab, texts) => tab.texts(".cm-lit", texts);
const xs = (tab, values) => tab.texts(".run tbody td:nth-child(2)", values.map(String));
const atStep = (tab, step) => tab.texts(".run-stepper b", [String(step)]);

async function enter(tab, label, value) {
  await tab.page.getByLabel(label, { exact: true }).fill(value);
  await tab.page.keyboard.press("Enter");
}

test("stepping lights the branches that are taken, and an edit puts them out", async (t) => {
  const tab = await openRun(t, saw);
  await xs(tab, [0, 2, 4, 3, 5]);
  await atStep(tab, 4);
  await lit(tab, ["full = x >= 4", "THEN -1"]);
  await tab.button("Step back").click();
  await lit(tab, ["ELSE rise"]);
  await tab.page.keyboard.press("ArrowLeft");
  await atStep(tab, 2);
  await tab.texts(".run .active button", ["full", "change: THEN"]);
  await tab.slider("Step of the run").press("Home");
  await atStep(tab, 0);
  await tab.page.locator(".run tbody tr").nth(3).click();
  await atStep(tab, 3);

  // The line of the cursor and a click agree on where a step is.
  const { x, y } = await tab.page.locator(".run .cursor").boundingBox();
  await tab.button("First step").click();
  await tab.page.mouse.click(x, y + 60);
  await atStep(tab, 3);

  await tab.view("Model").click();
  await lit(tab, []);
  await tab.view("Run").click();
  await lit(tab, ["ELSE rise"]);
  await tab.write(`broken ${saw}`);
  await tab.page.locator(".problems li").first().waitFor();
  await tab.button("Step back").click();
  await atStep(tab, 2);
  await lit(tab, []);
});

test("a check that holds gets a simulation under its SET, which a click or a typed value starts elsewhere", async (t) => {
  const tab = await openRun(t, saw, { check: "wide" });
  await xs(tab, [0, 2, 4, 3, 5, 4]);
  await enter(tab, "Start of x", "1/2");
  await xs(tab, [0.5, 2.5, 4.5, 3.5, 5.5, 4.5]);
  await tab.texts(".standing", ["This start is in INIT."]);

  // The top right corner of the filled set is x = 1, y = 4.
  const set = await tab.page.locator(".start svg polygon").last().boundingBox();
  await tab.page.mouse.click(set.x + set.width - 1, set.y + 1);
  await xs(tab, [1, 3, 5, 4, 3, 5]);
  assert.equal(await tab.page.getByLabel("Start of y").inputValue(), "4");

  await enter(tab, "Start of x", "9");
  await tab.page.locator(".standing", { hasText: "outside INIT" }).waitFor();
  await tab.page.locator(".conditions", { hasText: "huge is first met at step 0" }).waitFor();
  await enter(tab, "Start of x", "<b>");
  await tab.page.locator(".run .note", { hasText: "Bad value for x: <b>" }).waitFor();
  await enter(tab, "Start of x", "30");
  await tab.page.locator(".caption", { hasText: "blocked at step 0: x = 30 is outside its bounds" }).waitFor();
});

test("an input changes at one step or from there on, and a link and the CSV carry the run", async (t) => {
  const tab = await openRun(t, saw, { check: "wide", "run.step": "1" });
  await enter(tab, "Input inflow", "-0.5");
  await xs(tab, [0, 2, 3.5, 5.5, 4.5, 3.5]);
  await tab.button("Hold inflow from this step on").click();
  await xs(tab, [0, 2, 3.5, 5, 3.5, 5]);

  const colleague = await openPlayground(t, { address: await tab.share() });
  await xs(colleague, [0, 2, 3.5, 5, 3.5, 5]);
  await atStep(colleague, 1);
  const { name, bytes } = await colleague.download(() => colleague.button("Download run as CSV").click());
  assert.equal(name, "saw-run.csv");
  assert.deepEqual(bytes.toString().split("\n").slice(0, 4), ["step,x,y,inflow", "0,0,3,0", "1,2,3,-0.5", "2,3.5,3,-0.5"]);
});

test("changing a counterexample makes a copy, which INPUTS still limits", async (t) => {
  const tab = await openRun(t, saw, { "run.step": "2" });
  await enter(tab, "Input inflow", "1");
  await tab.page.locator(".caption", { hasText: /blocked at step 2: INPUTS/ }).waitFor();
  await tab.page.getByLabel("The run to show").selectOption("high");
  await xs(tab, [0, 2, 4, 3, 5]);
});

test("a system with no check runs from a line, and nonsense in a link gives way to defaults", async (t) => {
  const view = { run: "(simulation)", "run.start": "x=1;gone=2", "run.steps": "2", "run.step": "-1", "run.x": "gone", "run.inputs": "|=;" };
  const tab = await openRun(t, counter(2).replace(/CHECK.*/, ""), view);
  await xs(tab, [1, 2, 3]);
  const line = await tab.page.locator(".start svg polygon").last().boundingBox();
  await tab.page.mouse.click(line.x + 0.7 * line.width, line.y + 5);
  await xs(tab, [7, 8, 9]);
});

test("the run view is accessible, and fits a phone in the dark", async (t) => {
  const tab = await openRun(t, saw, { check: "wide" }, { colorScheme: "dark", viewport: { width: 360, height: 740 } });
  await tab.assertAccessible();
  assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), 360);
});
