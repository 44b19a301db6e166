// `stopwatch.js FILE` times the first verdict of a source in the site's wasm, in a worker, for `cargo xtask bench`.
// It prints whether there is a run, the median seconds, a 0 for the work, and the bytes of the wasm's memory.
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

import { DIST, startBrowser, startHost } from "./host.js";

const PROTOCOL = readFileSync(new URL("../../web/src/protocol.rs", import.meta.url), "utf8");
/** Without these the clock ticks only every 0.1 ms. */
const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

/** The third byte of a message, which is the position of its variant. */
function tag(type, variant) {
  const variants = PROTOCOL.split(`pub enum ${type} {`)[1].split("\n}")[0];
  return [...variants.matchAll(/^ {4}(\w+)/gm)].findIndex(([, name]) => name === variant);
}

/** Runs in the page: keeps its request to verify, and drops all other work but opening the link. */
function intercept(tags) {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    if (message.tags || message.request[2] === tags.link) post.call(this, message);
    else if (message.request[2] === tags.verify) post.call((globalThis.first = this), (globalThis.kept = message));
  };
}

/** Runs in a worker: serves that request again and again. After each verdict the clock races, which ends the rest. */
async function laps({ data: { engine, request, tags } }) {
  const [MOST_RUNS, ENOUGH_MS] = [201, 2500];
  const site = await import("./site.js");
  const exports = await site.default({ module_or_path: engine });
  const memory = Object.values(exports).find((item) => item instanceof WebAssembly.Memory);
  const [now, times] = [performance.now.bind(performance), []];
  let [start, isDecided, bytes, skipped] = [undefined, false, undefined, 0];
  performance.now = () => now() + (skipped += isDecided ? 30_000 : 0);
  globalThis.sendReply = (reply) => {
    if (reply[2] === tags.progress) start ??= now();
    if (reply[2] !== tags.verdict) return;
    times.push(now() - start);
    [isDecided, bytes] = [true, bytes ?? memory.buffer.byteLength];
  };
  for (const end = now() + ENOUGH_MS; times.length < MOST_RUNS && now() < end; ) {
    [start, isDecided] = [undefined, false];
    site.serve(request);
  }
  postMessage({ bytes, median: times.sort((a, b) => a - b)[times.length >> 1] });
}

/** Runs in the page: has those laps run, with nothing beside them. */
function race(tags) {
  globalThis.first.terminate();
  const worker = new Worker("laps.js", { type: "module" });
  worker.postMessage({ ...globalThis.kept, tags });
  return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
}

const tags = {
  verify: tag("Request", "Verify"),
  link: tag("Request", "OpenLink"),
  progress: tag("VerifyReply", "Progress"),
  verdict: tag("VerifyReply", "Verdict"),
};
const payload = JSON.stringify({ files: [{ name: "model.hys", text: readFileSync(process.argv[2], "utf8") }] });
const [host, browser] = await Promise.all([startHost(), startBrowser()]);
try {
  const context = await browser.newContext({ serviceWorkers: "block" });
  await context.route(host.address, (route) => route.fulfill({ headers: ISOLATED, path: `${DIST}index.html` }));
  await context.route("**/start-worker.js", (route) => route.fulfill({ headers: ISOLATED, path: `${DIST}start-worker.js` }));
  await context.route("**/laps.js", (route) => route.fulfill({ contentType: "text/javascript", headers: ISOLATED, body: `onmessage = ${laps};` }));
  await context.addInitScript(intercept, tags);
  const page = await context.newPage();
  await page.goto(`${host.address}#v1.${deflateSync(payload).toString("base64url")}`);
  const result = page.locator('[data-verdict="holds"], [data-verdict="violated"], [data-verdict="unknown"]');
  const outcome = { holds: "none", violated: "run", unknown: "timeout" }[await result.getAttribute("data-verdict")];
  const { median, bytes } = await page.evaluate(race, tags);
  console.log(`${outcome} ${median / 1000} 0 ${bytes}`);
} finally {
  await browser.close();
  host.stop();
}
