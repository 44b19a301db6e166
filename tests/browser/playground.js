// Serves dist/ from a subfolder on loopback, and drives it in Chromium as a user would.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { after, before } from "node:test";

import { chromium } from "playwright-core";

const DIST = new URL("../../dist/", import.meta.url);
const FOLDER = "/course/week-3/";
// No type for wasm: the site must not depend on a host knowing it.
const MEDIA_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** x counts 0, 1, 2, 3, and the limit decides the verdict. */
export const counter = (limit) => `SYSTEM counter {
  INTERFACE { STATE { REAL x [0, 10]; } }
  IMPLEMENTATION { CONTINUOUS { x = x + 1; } }
}
CHECK count { INIT x == 0; HORIZON 3; NEVER high: x > ${limit}; }`;

let server, browser;

before(async () => {
  server = createServer(serveFile).listen(0, "127.0.0.1");
  await once(server, "listening");
  assert.ok(process.env.GUARDLINE_CHROMIUM, "run these tests with `cargo xtask test-browser`");
  browser = await chromium.launch({
    executablePath: process.env.GUARDLINE_CHROMIUM,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
  });
});

after(async () => {
  await browser?.close();
  server.close();
});

async function serveFile(request, response) {
  const { pathname } = new URL(request.url, "http://localhost");
  try {
    assert.ok(pathname.startsWith(FOLDER));
    const name = pathname.slice(FOLDER.length) || "index.html";
    const body = await readFile(new URL(`./${name}`, DIST));
    response.writeHead(200, { "Content-Type": MEDIA_TYPES[extname(name)] ?? "application/octet-stream" }).end(body);
  } catch {
    response.writeHead(404).end();
  }
}

export function siteAddress() {
  return `http://127.0.0.1:${server.address().port}${FOLDER}`;
}

/**
 * Opens the page in a new browser profile, after `prepare` has seen that profile. The test fails if the page
 * throws, breaks its content security policy, or asks for anything outside its folder.
 */
export async function openPlayground(t, { address = siteAddress(), prepare, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 860 }, ...options });
  context.setDefaultTimeout(30_000);
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  context.on("request", (request) => request.url().startsWith(siteAddress()) || faults.push(request.url()));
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
    await page.locator(".cm-content").waitFor();
    return new Playground(page);
  }

  constructor(page) {
    this.page = page;
    this.editor = page.getByLabel("Model and checks");
    this.picker = page.getByLabel("Open an example or a draft");
  }

  anotherTab() {
    return Playground.open(this.page.context(), siteAddress());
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

  async share() {
    await this.button("Share").click();
    return this.page.getByLabel("Link to this source").inputValue();
  }
}
