// The worker's side of a lane: see lane.ts.
import type { FromWorker, ToWorker } from "./lane";
import start, { serve } from "./site.js";
import * as zlib from "./zlib";

let started: Promise<unknown> | undefined;

function post(message: FromWorker): void {
  postMessage(message);
}

Object.assign(globalThis, { zlib, sendReply: (reply: Uint8Array) => post({ kind: "reply", reply }) });

addEventListener("message", async ({ data }: MessageEvent<ToWorker>) => {
  try {
    await (started ??= start({ module_or_path: data.engine }));
    serve(data.request);
    await zlib.finished();
    post({ kind: "done" });
  } catch (error) {
    console.error(error);
    post({ kind: "crashed" });
  }
});
