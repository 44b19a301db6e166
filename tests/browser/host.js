// A web host for the built site, on loopback, and the browser that visits it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { chromium } from "playwright-core";

export const DIST = fileURLToPath(new URL("../../dist/", import.meta.url));
const FOLDER = "/course/week-3/";
// No type for wasm: the site must not depend on a host knowing it.
const MEDIA_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** The bytes of each wasm file, script and style sheet of the site once gzipped, and their total. */
export function gzippedCode() {
  const names = readdirSync(DIST, { recursive: true }).filter((name) => /\.(wasm|js|css)$/.test(name));
  const sizes = Object.fromEntries(names.map((name) => [name, gzipSync(readFileSync(join(DIST, name))).length]));
  return { sizes, total: Object.values(sizes).reduce((sum, bytes) => sum + bytes, 0) };
}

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
