// Drives the built site in Chromium as a user would.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before } from "node:test";
import { deflateSync } from "node:zlib";

import axe from "axe-core";

import { startBrowser, startHost } from "./host.js";

/** x counts 0, 1, 2, 3, and the limit decides the verdict. */
export const counter = (limit) => `SYSTEM counter {
  INTERFACE { STATE { REAL x [0, 10]; } }
  IMPLEMENTATION { CONTINUOUS { x = x + 1; } }
}
CHECK count { INIT x == 0; HORIZON 3; NEVER high: x > ${limit}; }`;

/** The counter, with its limit as a parameter. */
export const tunable = (limit) => counter("limit").replace("STATE", `PARAMETER { REAL limit = ${limit}; } STATE`);

let host, browser;

before(async () => {
  [host, browser] = await Promise.all([startHost(), startBrowser()]);
});

after(async () => {
  await browser?.close();
  host?.stop();
});

export function siteAddress() {
  return host.address;
}

/** A link to `text`, made without the page. `more` may hold `set`, `view` or other `files`. */
export function linkTo(text, more = {}) {
  const payload = JSON.stringify({ files: [{ name: "model.hys", text }], ...more });
  return `${siteAddress()}#v1.${deflateSync(payload).toString("base64url")}`;
}

/**
 * Opens the page in a new browser profile, after `prepare` has seen that profile. The test fails if the page
 * throws, breaks its content security policy, or asks for anything outside its folder.
 */
export async function openPlayground(t, { address = siteAddress(), prepare, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 860 }, serviceWorkers: "block", ...options });
  context.setDefaultTimeout(30_000);
  const faults = [];
  const folder = new URL(".", address).href;
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  context.on("request", (request) => request.url().startsWith(folder) || faults.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await prepare?.(context);
  return Playground.open(context, address);
}

class Playground {
  static async open(context, address) {
    const page = await context.newPage();
    await page.goto(address);
    await page.locator("main").waitFor();
    return new Playground(page);
  }

  constructor(page) {
    this.page = page;
    this.editor = page.getByLabel("Model and checks");
    this.picker = page.getByLabel("Open an example or a draft");
  }

  anotherTab(address = siteAddress()) {
    return Playground.open(this.page.context(), address);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true }).first();
  }

  /** Waits for this verdict on the current text, and returns its element. */
  async verdict(check, property, verdict) {
    const element = this.page.locator(`[data-check="${check}"][data-property="${property}"][data-verdict="${verdict}"]`);
    await element.waitFor();
    return element;
  }

  /** Waits for the status line to say `text`. */
  status(text) {
    return this.page.getByRole("status").filter({ hasText: text }).waitFor();
  }

  /** Waits for a notice that says `text`. */
  alert(text) {
    return this.page.getByRole("alert").filter({ hasText: text }).waitFor();
  }

  /** The tab of one of the views. */
  view(name) {
    return this.page.getByRole("tab", { name, exact: true });
  }

  slider(name) {
    return this.page.getByRole("slider", { name, exact: true });
  }

  /** The field beside a slider. */
  value(name) {
    return this.page.getByLabel(`Value of ${name}`, { exact: true });
  }

  async type(name, value) {
    await this.value(name).fill(value);
    await this.value(name).press("Enter");
  }

  /** Chooses from the File menu. */
  async file(item) {
    await this.page.locator("summary", { hasText: "File" }).click();
    await this.button(item).click();
  }

  /** The file that `action` downloads. */
  async download(action) {
    // Chromium drops the eleventh download within a second.
    await this.page.waitForTimeout(120);
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  /** Fails on anything that axe-core finds in the page as it stands. */
  async assertAccessible() {
    if (!(await this.page.evaluate(() => "axe" in globalThis))) await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate(() => globalThis.axe.run({ preload: false, resultTypes: ["violations"] }));
    assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`)), []);
  }

  /** Waits for the elements that match `selector` to have exactly these texts. */
  async texts(selector, expected) {
    const match = ([selector, expected]) => JSON.stringify([...document.querySelectorAll(selector)].map((found) => found.textContent.trim())) === expected;
    await this.page.waitForFunction(match, [selector, JSON.stringify(expected)]).catch(async () => {
      assert.deepEqual(await this.page.locator(selector).allTextContents(), expected);
    });
  }

  /** Waits for the editor to show `text`. */
  shows(text) {
    return this.editor.filter({ hasText: text }).waitFor();
  }

  async write(text) {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  /** Replaces the line that contains `text`, which has to be in view. */
  async rewriteLine(text, line) {
    await this.page.locator(".cm-line", { hasText: text }).click();
    await this.page.keyboard.press("End");
    await this.page.keyboard.press("Shift+Home");
    await this.page.keyboard.insertText(line);
  }

  /** Opens the Share dialog, and returns the link. */
  async openShare() {
    await this.button("Share").click();
    const field = this.page.getByLabel("Link to this source");
    await this.page.waitForFunction((input) => input.value, await field.elementHandle());
    return field.inputValue();
  }

  async share() {
    const link = await this.openShare();
    await this.page.keyboard.press("Escape");
    return link;
  }
}
