import assert from "node:assert/strict";
import { test } from "node:test";

import { counter, linkTo, openPlayground } from "./playground.js";

const TANK = `SYSTEM tank {
  INTERFACE {
    PARAMETER { REAL brim = 4, half = brim / 2; }
    STATE { REAL level [0, 2 * brim]; /* <img src=x> 🌊 depth */ }
    INPUT { REAL STEP [0, 1]; }
  }
  IMPLEMENTATION {
    AUX { REAL loss; }
    LINEAR { loss = level / half; }
    CONTINUOUS { level = level - loss + STEP; }
  }
}
CHECK calm { INIT level == 0; HORIZON 3; NEVER spills: level > brim; }`;

async function open(t, text, more) {
  const tab = await openPlayground(t, { address: linkTo(text, more) });
  await tab.shows(text.split("\n")[0]);
  return tab;
}

const text = async (tab) => (await tab.page.locator(".cm-line").allTextContents()).join("\n");
const word = (tab, name) => tab.editor.getByText(name, { exact: true });
const selection = (tab) => tab.page.evaluate(() => `${document.querySelector(".cm-activeLineGutter").textContent}: ${getSelection()}`);

async function press(tab, ...keys) {
  for (const key of keys) await tab.page.keyboard.press(key);
}

/** The list ignores Enter for a moment after it opens, so this clicks. */
function choose(tab, label) {
  return tab.page.locator(".cm-tooltip").getByRole("option").filter({ has: tab.page.getByText(label, { exact: true }) }).click();
}

test("colours follow the declarations, also past a character of two code units", async (t) => {
  const tab = await open(t, TANK);
  const coloured = async (kind) => [...new Set(await tab.editor.locator(`.tok-${kind}`).allTextContents())];
  assert.deepEqual(await coloured("state"), ["level"]);
  // A keyword of checks, but here the variable wins.
  assert.deepEqual(await coloured("input"), ["STEP"]);
  assert.deepEqual(await coloured("label"), ["tank", "calm", "spills"]);
  await tab.rewriteLine("INPUT {", "INPUT { }");
  assert.ok((await coloured("keyword")).includes("STEP"));
});

test("a name is completed, and a snippet's blanks are filled with Tab", async (t) => {
  const tab = await open(t, TANK);
  await tab.editor.focus();
  await press(tab, "ControlOrMeta+End", "Enter");
  await tab.page.keyboard.type("CHE");
  await choose(tab, "CHECK");
  await tab.page.keyboard.type("mine");
  await press(tab, "Tab");
  await tab.page.keyboard.type("lev");
  await tab.page.getByRole("option", { name: /level.*real state/ }).waitFor();
  await tab.assertAccessible();
  await choose(tab, "level");
  await tab.page.keyboard.type(" == 0");
  await press(tab, "Tab", "f", "Tab");
  await tab.page.keyboard.type("level > 1");
  assert.ok((await text(tab)).endsWith("CHECK mine {\n  INIT level == 0;\n  HORIZON 20;\n  NEVER f: level > 1;\n}"));
  await tab.verdict("mine", "f", "violated");
});

test("typed lines are indented by their braces", async (t) => {
  const tab = await open(t, "/* start */");
  await tab.write("");
  await press(tab, "Backspace");
  await tab.page.keyboard.type("x {\ny { /* c */\nz;\n\nz;\n}\n}\n;");
  assert.equal((await text(tab)).replace(/ +$/gm, ""), "x {\n  y { /* c */\n    z;\n\n    z;\n  }\n}\n;");
});

test("hover gives a name's kind, bounds or value, under the sliders and as text", async (t) => {
  const tab = await open(t, TANK, { set: { brim: "5" } });
  const card = tab.page.locator(".hover");
  await tab.verdict("calm", "spills", "holds");
  await word(tab, "level").nth(1).hover();
  assert.match(await card.innerText(), /level in \[0, 10\]\s*real state\s+<img src=x> 🌊 depth\s+level = level - loss/);
  assert.equal(await card.locator("img").count(), 0);
  await word(tab, "half").last().click();
  await tab.page.mouse.move(0, 0);
  await card.waitFor({ state: "detached" });
  await press(tab, "ControlOrMeta+i");
  assert.match(await card.innerText(), /half = 2\.5/);
  await press(tab, "Escape");
  await card.waitFor({ state: "detached" });
});

test("F12 and a click with Ctrl go to the definition", async (t) => {
  const tab = await open(t, TANK);
  await word(tab, "loss").last().click();
  await press(tab, "F12");
  assert.equal(await selection(tab), "9: loss");
  await word(tab, "brim").last().click({ modifiers: ["ControlOrMeta"] });
  assert.equal(await selection(tab), "3: brim");
});

test("formatting keeps the cursor, is undone in one step, and refuses a syntax error", async (t) => {
  const untidy = "CHECK c{HORIZON 2*5;/* kept */}";
  const tab = await open(t, untidy);
  await word(tab, "HORIZON").dblclick();
  await press(tab, "Shift+Alt+F");
  assert.equal(await text(tab), "CHECK c {\n  HORIZON 2 * 5;  /* kept */\n}\n");
  assert.equal(await selection(tab), "2: HORIZON");
  await press(tab, "ControlOrMeta+z");
  assert.equal(await text(tab), untidy);
  await tab.write("CHECK c {\nHORIZON ; }");
  await tab.button("Format").click();
  await tab.alert("line 2 has a syntax error");
  assert.equal(await text(tab), "CHECK c {\nHORIZON ; }");
});

test("a sanity warning comes with its place and hint, and goes with its cause", async (t) => {
  const tab = await openPlayground(t);
  await tab.picker.selectOption("example:charger");
  const warning = tab.page.locator('.problems [data-severity="warning"]');
  assert.match(await warning.innerText(), /70 < charge < 80.*Hint:/s);
  await tab.editor.focus();
  await press(tab, "F8");
  await tab.page.locator(".cm-diagnostic-warning", { hasText: "Hint:" }).waitFor();
  await tab.assertAccessible();
  await tab.rewriteLine("high = charge", "high = charge > 70;");
  await tab.verdict("filling", "full", "holds");
  await tab.page.locator(".problems li, .cm-lintRange").first().waitFor({ state: "detached" });
});

test("sanity notes are shown on request, and sought only after the verdicts", async (t) => {
  const prepare = (context) =>
    context.addInitScript(() => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (message) {
        // The third byte is the position of `Sanity` among the variants of `Request`.
        if (message.request[2] === 7) (globalThis.seen ??= []).push(document.querySelector("[data-verdict]")?.dataset.verdict);
        post.call(this, message);
      };
    });
  const tab = await openPlayground(t, { address: linkTo(counter(7)), prepare });
  await tab.button("1 note").waitFor();
  assert.deepEqual(await tab.page.evaluate(() => globalThis.seen), ["holds"]);
  assert.equal(await tab.page.locator(".problems li").count(), 0);
  await tab.button("1 note").click();
  assert.match(await tab.page.locator(".problems li").innerText(), /x can leave its bounds/);
});

test("a model with no check is offered one, which can be undone", async (t) => {
  const bare = counter(0).replace(/\nCHECK.*/, "");
  const symbolic = bare.replace("STATE", "PARAMETER { REAL k; } STATE").replace("x + 1", "x + k");
  const tab = await open(t, bare);
  for (const model of [bare, symbolic]) {
    await tab.write(model);
    await tab.button("Add a first check").click();
    await tab.page.locator('[data-check="first"]:is([data-verdict="holds"], [data-verdict="violated"])').waitFor();
    await tab.button("Add a first check").waitFor({ state: "hidden" });
    await press(tab, "ControlOrMeta+z");
    assert.equal(await text(tab), model);
  }
});

test("the model alone downloads as plain HYSDEL", async (t) => {
  const tab = await open(t, counter(7).replace("{\n", "{ // counts\n"));
  await tab.verdict("count", "high", "holds");
  const { name, bytes } = await tab.download(() => tab.file("Download as plain HYSDEL"));
  assert.equal(name, "counter-plain.hys");
  assert.match(String(bytes), /^SYSTEM counter \{ \/\* counts \*\/.*x = x \+ 1;/s);
  assert.doesNotMatch(String(bytes), /CHECK/);
  await tab.write("SYSTEM {");
  await tab.file("Download as plain HYSDEL");
  await tab.alert("Nothing was downloaded");
});

test("the commands that look for a syntax tree work without one", async (t) => {
  const tab = await openPlayground(t);
  await tab.write("CHECK c {}");
  await tab.page.locator(".cm-matchingBracket").first().waitFor();
  for (const key of ["ArrowLeft", "Enter", "x", "Alt+ArrowLeft", "Alt+ArrowRight", "ControlOrMeta+Home", "Enter"]) await tab.page.keyboard.press(key);
  await tab.texts(".cm-line", ["", "CHECK c {", "x", "}"]);
});
