// The model views: well-posedness, modes, PWA regions and MLD matrices.
import assert from "node:assert/strict";
import { test } from "node:test";

import { linkTo, openPlayground } from "./playground.js";

const relay = `SYSTEM relay {
  INTERFACE { STATE { REAL x [0, 10], y [0, 10], w [0, 10]; BOOL on; } }
  IMPLEMENTATION {
    AUX { REAL push; BOOL low, far; }
    AD { low = x <= 4;
         far = w >= 8; }
    DA { push = {IF on & ~far THEN 3}; }
    CONTINUOUS { x = 0.5 * x + push; y = y; w = w; }
    AUTOMATA { on = low; }
  }
}`;

const openModel = (t, text, view, options) => openPlayground(t, { address: linkTo(text, { view: { tab: "model", ...view } }), ...options });

test("a sentence says whether the model is well posed, and one that is not has no regions", async (t) => {
  const tab = await openModel(t, relay);
  await tab.page.locator(".posedness", { hasText: "The model is well posed" }).waitFor();
  await tab.write(`SYSTEM loose { INTERFACE { STATE { REAL x [0, 1]; } }
    IMPLEMENTATION { AUX { REAL z [0, 1]; } CONTINUOUS { x = z; } } }`);
  await tab.page.locator(".posedness", { hasText: /not well posed.*x is not unique/ }).waitFor();
  await tab.button("PWA regions").click();
  await tab.page.locator(".pwa .refusal").waitFor();
});

test("the graph of modes has each transition with its guard", async (t) => {
  const tab = await openModel(t, relay, { model: "modes" });
  await tab.texts(".modes td", ["~on", "~on", "~low", "~on", "on", "low", "on", "~on", "~low", "on", "on", "low"]);
  await tab.texts(".modes svg text", ["~on", "on", "low", "~low"]);
});

test("the modes follow from INIT or are all there, and a dense graph is a grid", async (t) => {
  const tab = await openModel(t, `SYSTEM latch { INTERFACE { STATE { BOOL a, b, armed; } INPUT { BOOL p, q; } }
    IMPLEMENTATION { AUTOMATA { a = p; b = q; armed = armed; } } }
    CHECK idle { INIT ~a & ~b & ~armed; HORIZON 1; NEVER set: armed; }`, { model: "modes" });
  const dots = tab.page.locator(".modes svg circle");
  await dots.first().waitFor();
  assert.equal(await dots.count(), 4 * 4);
  await tab.page.getByLabel("The modes to draw").selectOption("all");
  await dots.nth(31).waitFor();
  assert.equal(await dots.count(), 2 * 4 * 4);
});

test("a click on a region shows its dynamics, in a slice or a projection of one mode", async (t) => {
  const tab = await openModel(t, relay, { model: "pwa" });
  await tab.page.getByLabel("Mode", { exact: true }).selectOption("on");
  await tab.page.locator(".reading", { hasText: /has 2 of .* slice at w = 5/ }).waitFor();
  const picture = tab.page.locator('.pwa .plot[aria-busy="false"]');
  const clickAt = async (across) => {
    const { width, height } = await picture.boundingBox();
    await picture.click({ position: { x: across * width, y: height / 2 } });
  };
  const says = (...lines) => lines.reduce((found, hasText) => found.filter({ hasText }), tab.page.locator(".dynamics")).waitFor();
  await clickAt(0.25);
  await says("x <= 4", "w < 8", "x+ = 0.5 x + 3", "on+ = 1");
  await clickAt(0.8);
  await says("x > 4", "x+ = 0.5 x + 3", "on+ = 0");

  const colleague = await openPlayground(t, { address: await tab.share() });
  await colleague.page.locator(".dynamics", { hasText: /x > 4.*0\.5 x \+ 3/ }).waitFor();

  await tab.page.getByLabel("Slice at w").fill("8");
  await tab.page.keyboard.press("Enter");
  await says(/x\+ = 0\.5 xy\+/);
  await tab.page.getByLabel("What becomes of the other reals").selectOption("projected");
  await tab.page.locator(".reading", { hasText: /has 4 of .* projection, over all values of w/ }).waitFor();
});

test("the matrices have named rows and columns, and a row leads to its line", async (t) => {
  const tab = await openModel(t, relay, { model: "mld", "mld.with": "push" });
  await tab.texts(".matrix thead tr:first-child th", ["row", "A", "B2", "B3", "B5"]);
  await tab.texts(".matrix tbody td", ["0.5", "·", "·", "·", "·", "·", "·", "1", "·"]);
  await tab.page.getByLabel("Rows of the MLD form").selectOption("inequalities");
  await tab.page.getByLabel("Only rows with").selectOption("w");
  await tab.texts(".matrix tbody button", ["line 6", "line 6"]);
  await tab.button("line 6").click();
  await tab.texts(".cm-activeLineGutter", ["6"]);

  await tab.write(`broken ${relay}`);
  await tab.page.locator(".matrix button:disabled").first().waitFor();
});

test("a large form comes a page at a time, and too many modes are refused", async (t) => {
  const each = (write, glue = " ") => Array.from({ length: 40 }, (_, at) => write(at)).join(glue);
  const large = `SYSTEM large { INTERFACE { STATE { ${each((at) => `REAL x${at} [0, 9]; BOOL b${at};`)} } } IMPLEMENTATION {
    AUX { BOOL ${each((at) => `d${at}`, ", ")}; } AD { ${each((at) => `d${at} = x${at} <= 1;`)} }
    CONTINUOUS { ${each((at) => `x${at} = x${at};`)} } AUTOMATA { ${each((at) => `b${at} = d${at};`)} } } }`;
  const tab = await openModel(t, large, { model: "mld", "mld.block": "inequalities", "mld.page": "2" });
  await tab.page.locator(".pager", { hasText: "page 2 of 3" }).waitFor();
  await tab.button("Next rows").click();
  await tab.texts(".matrix tbody th span", Array.from({ length: 20 }, (_, at) => String(61 + at)));
  await tab.button("Modes").click();
  await tab.page.locator(".modes .refusal", { hasText: "more than 64 modes" }).waitFor();
});

test("each model view is accessible, and fits a phone in the dark", async (t) => {
  const tab = await openModel(t, relay, {}, { colorScheme: "dark", viewport: { width: 360, height: 740 } });
  const parts = { Modes: '.modes [aria-busy="false"] svg', "PWA regions": '.pwa [aria-busy="false"] svg', "MLD matrices": '.matrix[aria-busy="false"] table' };
  for (const [title, ready] of Object.entries(parts)) {
    await tab.button(title).click();
    await tab.page.locator(ready).waitFor();
    await tab.assertAccessible();
    assert.equal(await tab.page.evaluate(() => document.documentElement.scrollWidth), 360, title);
  }
});
