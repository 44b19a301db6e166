// An AUTOMATON in the page: verdicts, pipes, runs, its drawing and its quotient.
import assert from "node:assert/strict";
import { test } from "node:test";

import { counter, linkTo, openPlayground, siteAddress } from "./playground.js";

/** x rises from [0, 1] at rate 1 to the top, and then y rises. So y is at most the time less top - 1, and reaches 10 - top + 1. */
const ramp = (more = "") => `AUTOMATON ramp {
  PARAMETER { REAL top = 4; }
  STATE { REAL x, y; }
  LOCATION across { FLOW { x' = 1; } INVARIANT x <= top; WHEN x >= top GOTO up; }
  LOCATION up { FLOW { y' = 1; } }
}
CHECK go {
  ${more}
  INIT across & x IN [0, 1] & y == 0;
  HORIZON 10;
  NEVER high: y > 6.5;
  ACTL turns: AF up;
}`;

/** x is the integral of u until someone parks it. */
const DRIFT = `AUTOMATON drift {
  STATE { REAL x; }
  INPUT { REAL u [0, 2]; }
  LOCATION moving { FLOW { x' = u; } MAY x >= 1 GOTO parked; }
  LOCATION parked { }
}
CHECK go { INIT moving & x == 0; HORIZON 10; NEVER far: x > 50; }`;

const open = (t, text, view = {}) => openPlayground(t, { address: linkTo(text, { view }), viewport: { width: 1360, height: 1100 } });
const example = (t, name, options) => openPlayground(t, { address: `${siteAddress()}#/example/${name}`, ...options });
const has = (tab, selector, text) => tab.page.locator(`${selector}:visible`, { hasText: text }).first().waitFor();
const labels = (tab, ...texts) => Promise.all(texts.map((text) => has(tab, "[role=tabpanel] svg text", text)));
const lit = async (tab) => (await tab.page.locator(".cm-lit").allTextContents()).join("");

/** The ends of a range such as "x in [2, 3]". */
async function range(tab, name) {
  const text = await tab.page.locator(".reach .step").textContent();
  return new RegExp(`${name} in \\[(.*?), (.*?)\\]`).exec(text).slice(1).map(Number);
}

function assertNear(found, expected, slack) {
  assert.ok(found.every((value, at) => Math.abs(value - expected[at]) <= slack), `${found} against ${expected}`);
}

test("the nonlinear evaporator verifies, and its pipes are drawn in each view", async (t) => {
  const tab = await example(t, "evaporator_flows");
  await tab.verdict("shutdown", "spoiled", "holds");
  await tab.verdict("shutdown", "drained", "holds");
  await tab.verdict("close_call", "drained", "holds");
  await tab.verdict("early_alarm", "spoiled", "violated");
  for (const [kind, axis] of [["Over time", "time"], ["Plane", "H1"], ["3-D", "H2"]]) {
    await tab.button(kind).click();
    await labels(tab, "heating", "cooling", "draining", "success", "initial set", "to cooling", axis);
    assert.equal(await tab.page.locator(".reach svg text", { hasText: /^\s*failure\s*$/ }).count(), 0);
  }
  // Simulated corners end with T from 355.07 to 358.62.
  await tab.button("Over time").click();
  await labels(tab, "time");
  await tab.slider("Time of the pipes").fill("90");
  await has(tab, ".reach .step", "time 900, success");
  const [low, high] = await range(tab, "T");
  assert.ok(350 < low && low <= 355.08 && 358.61 <= high && high < 364, `${low} to ${high}`);
  await tab.button("early_alarm").click();
  await labels(tab, "failure", "counterexample");
  await tab.assertAccessible();
});

test("a slider and an edit verify again, and old verdicts are stale meanwhile", async (t) => {
  const tab = await open(t, ramp());
  assert.match(await (await tab.verdict("go", "high", "violated")).textContent(), /time/);
  await tab.type("top", "5");
  await tab.verdict("go", "high", "holds");
  await tab.rewriteLine("HORIZON", "HORIZON ;");
  await tab.verdict("go", "high", "stale");
  await tab.rewriteLine("HORIZON", "HORIZON 11;");
  await tab.verdict("go", "high", "violated");
  await tab.page.reload();
  await tab.shows("HORIZON 11");
  await tab.verdict("go", "turns", "holds");
});

test("a VARY gets its bar, which turns at the closed form's value", async (t) => {
  const tab = await open(t, ramp("VARY top IN [3, 6];"));
  const row = await tab.verdict("go", "high", "violated");
  const [violated, holds] = [await row.locator(".parts .violated").getAttribute("title"), await row.locator(".parts .holds").getAttribute("title")];
  const ends = [Number(violated.split(" ").at(-1)), Number(holds.split(" ")[2])];
  assert.ok(ends[0] <= 4.5 && 4.5 <= ends[1]);
  assertNear(ends, [4.5, 4.5], 0.1);
});

test("the time slider cuts the pipes at an instant, and plays", async (t) => {
  const tab = await open(t, ramp(), { "reach.view": "plane" });
  await labels(tab, "across", "up", "to up", "forbidden by high", "violates high", "counterexample");
  await tab.slider("Time of the pipes").fill("20");
  await has(tab, ".reach .step", "time 2, across: ");
  assertNear(await range(tab, "x"), [2, 3], 0.02);
  await tab.slider("Time of the pipes").fill("80");
  await has(tab, ".reach .step", "time 8, up: ");
  assertNear(await range(tab, "y"), [4, 5], 0.2);
  await tab.button("Play").click();
  await has(tab, ".reach .steps", "all times");
  const { name, bytes } = await tab.download(() => tab.button("Download reach as SVG").click());
  assert.deepEqual([name, /to up/.test(bytes)], ["ramp-reach.svg", true]);
});

test("a link keeps the precision, which thins the pipes", async (t) => {
  const decay = "AUTOMATON decay { STATE { REAL x; } LOCATION on { FLOW { x' = -x^2; } } } CHECK go { INIT on & x == 1; HORIZON 10; NEVER low: x < -1; }";
  const width = async (tab) => {
    await tab.verdict("go", "low", "holds");
    await tab.page.locator('.reach .stage:not(.outdated) .plot[aria-busy="false"]').waitFor();
    await has(tab, ".reach .step", "time 1,");
    const [low, high] = await range(tab, "x");
    assert.ok(low <= 0.5 && 0.5 <= high);
    return high - low;
  };
  const tab = await open(t, decay, { "reach.step": "10" });
  const coarse = await width(tab);
  await tab.page.getByLabel("Precision").selectOption("8");
  const other = await openPlayground(t, { address: await tab.share() });
  assert.ok((await width(other)) < coarse / 2);
  assert.equal(await other.page.getByLabel("Precision").inputValue(), "8");
  await other.write(counter(5));
  await other.page.getByLabel("Precision").waitFor({ state: "hidden" });
});

test("the quotient automaton is shown after each refinement", async (t) => {
  const tab = await example(t, "vanderpol");
  await tab.verdict("one_cycle", "bounded", "holds");
  assert.equal(await tab.button("Starts").count(), 0);
  await tab.button("Patches").click();
  await has(tab, ".reach .step", "none suspect");
  await tab.slider("Round of refinement").fill("0");
  await has(tab, ".reach .step", /round 1: 1 patch, .*1 (suspect|indeterminate)/);
  await labels(tab, "suspect or indeterminate");
  await tab.assertAccessible();
  await tab.button("Quotient").click();
  await labels(tab, /1: running \((suspect|indeterminate)\)/, "x in [1.25, 1.55]");
  await tab.assertAccessible();
});

test("a counterexample is stepped through in time, with its location lit", async (t) => {
  const tab = await open(t, ramp());
  await tab.button("Show the run").click();
  await has(tab, ".run .active", "up");
  assert.equal(await lit(tab), "LOCATION up { FLOW { y' = 1;");
  await tab.button("First step").click();
  await has(tab, ".run .now", "Values at time 0");
  assert.equal(await lit(tab), "LOCATION across { FLOW { x' = 1;");
  await tab.page.locator(".run tbody tr", { hasText: "across" }).last().click();
  await has(tab, ".run .active", "WHEN to up");
  await has(tab, ".run .now", "x = 4");
  await labels(tab, "time", "across", "high?");
  const csv = await tab.download(() => tab.button("Download run as CSV").click());
  assert.match(csv.bytes.toString(), /^time,location,x,y\n0,across,/);
  await tab.assertAccessible();

  await tab.page.getByLabel("Start of x").fill("0.25");
  await tab.page.keyboard.press("Enter");
  await has(tab, ".run .conditions", "is not met up to time 10");
  await tab.button("Last step").click();
  await has(tab, ".run .now", "y = 6.25");
  const plot = tab.page.locator(".run .start .plot");
  await plot.click({ position: { x: (await plot.boundingBox()).width - 20, y: 80 } });
  await has(tab, ".run .standing", "outside INIT");
});

test("a simulation takes an input from a time on and a MAY where it is open, and a link keeps both", async (t) => {
  const tab = await open(t, DRIFT, { tab: "run", "run.step": "10+0" });
  await has(tab, ".run .now", "x = 10");
  await tab.button("First step").click();
  assert.equal(await tab.button("Take the MAY to parked").count(), 0);
  await tab.page.getByLabel("Input u", { exact: true }).fill("2");
  await tab.page.keyboard.press("Enter");
  await has(tab, ".run tbody tr:last-child", /moving\s*20/);
  const row = tab.page.locator(".run tbody tr").nth(40);
  const time = Number(await row.locator("th").textContent());
  await row.click();
  await tab.button("Take the MAY to parked").click();
  await has(tab, ".run tbody tr:last-child", "parked");
  const other = await openPlayground(t, { address: await tab.share() });
  const last = other.page.locator(".run tbody tr:last-child", { hasText: "parked" });
  assertNear([Number(await last.locator("td").nth(1).textContent())], [2 * time], 1e-4);
  await other.page.getByLabel("until time").fill("<b>");
  await other.page.keyboard.press("Enter");
  await has(other, ".run .note", "Bad value for until");
});

test("the automaton is drawn, and what only a SYSTEM has is explained", async (t) => {
  const tab = await example(t, "tram", { colorScheme: "dark", viewport: { width: 390, height: 800 } });
  await tab.view("Model").click();
  await labels(tab, "reacting", "delay' = 1", "INVARIANT delay <= 1.5", "WHEN", "gap <= sign", "MAY", "delay >= 0.5");
  assert.deepEqual(await tab.page.getByRole("group", { name: "Views of the model" }).getByRole("button").allTextContents(), ["Automaton", "Variables"]);
  await tab.assertAccessible();
  await tab.button("Variables").click();
  await has(tab, "p", "no PWA regions or MLD matrices");
  await tab.view("Export").click();
  await has(tab, "p", "only a SYSTEM in discrete time has");
  assert.ok(await tab.page.evaluate(() => document.documentElement.scrollWidth <= document.documentElement.clientWidth));
});

test("a link to a view that an automaton lacks opens one that it has", async (t) => {
  const tab = await open(t, ramp(), { "reach.view": "starts", model: "mld", precision: "1e9", "reach.step": "99999" });
  await has(tab, ".reach .step", "time 10, up");
  await tab.view("Model").click();
  await labels(tab, "x' = 1");
});

test("a .ha file opens, and is saved as one", async (t) => {
  const tab = await openPlayground(t);
  const [chooser] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.file("Open…")]);
  await chooser.setFiles({ name: "mine.ha", mimeType: "text/plain", buffer: Buffer.from(ramp()) });
  await tab.verdict("go", "turns", "holds");
  const { name, bytes } = await tab.download(() => tab.file("Download the source"));
  assert.deepEqual([name, bytes.toString()], ["mine.ha", ramp()]);
});

test("pipes that cannot be enclosed end with their reason", async (t) => {
  const tab = await open(t, "AUTOMATON a { STATE { REAL x; } LOCATION on { FLOW { x' = x^2; } } } CHECK go { INIT on & x == 1; HORIZON 2; NEVER low: x < 0; }");
  await tab.verdict("go", "low", "unknown");
  await has(tab, ".reach .note", "The pipes do not show every run to its end");
});
