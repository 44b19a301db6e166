// A web host for the built site, on loopback, and the browser that visits it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const DIST = fileURLToPath(new URL("../../dist/", import.meta.url));
const FOLDER = "/course/week-3/";
// No type for wasm: the site must not depend on a host knowing it.
const MEDIA_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** Serves the files in `root` from a subfolder. */
export async function startHost(root = DIST) {
  const server = createServer((request, response) => serveFile(root, request, response)).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    address: `http://127.0.0.1:${server.address().port}${FOLDER}`,
    stop: () => server.close().closeAllConnections(),
  };
}

export function startBrowser() {
  assert.ok(process.env.GUARDLINE_CHROMIUM, "run this through `cargo xtask`, or set GUARDLINE_CHROMIUM");
  return chromium.launch({
    executablePath: process.env.GUARDLINE_CHROMIUM,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
  });
}

async function serveFile(root, request, response) {
  const { pathname } = new URL(request.url, "http://localhost");
  try {
    assert.ok(pathname.startsWith(FOLDER));
    const name = pathname.slice(FOLDER.length) || "index.html";
    const body = await readFile(join(root, name));
    response.writeHead(200, { "Content-Type": MEDIA_TYPES[extname(name)] ?? "application/octet-stream" }).end(body);
  } catch {
    response.writeHead(404).end();
  }
}
