import { wasm } from "./wasm";

export interface ToWorker {
  engine: WebAssembly.Module;
  request: Uint8Array;
}

export type FromWorker = { kind: "reply"; reply: Uint8Array } | { kind: "done" } | { kind: "crashed" };

type Failure = "crashed" | "silent" | "unavailable";

/** A working engine replies several times a second, so one that is silent for this long is stuck. */
const SILENCE_LIMIT_MS = 15_000;

/** How long a job may run before a newer one ends it. Most finish sooner, and save starting a worker. */
const GRACE_MS = 400;

/**
 * A worker that does one job at a time. A busy worker reads no messages, so the way to stop it is to end it
 * and start another.
 */
export class Lane {
  private worker: Worker | undefined;
  private job: { started: number } | undefined;
  /** The request that waits for the job to end. */
  private next: { request: Uint8Array } | undefined;
  private watchdog: number | undefined;
  private grace: number | undefined;

  constructor(
    private readonly onReply: (reply: Uint8Array, isLatest: boolean) => void,
    private readonly onFailure: (failure: Failure) => void,
  ) {}

  /** Runs the request once the running job has ended or had its grace. It replaces any that was waiting. */
  follow(request: Uint8Array): void {
    if (!this.job) return this.start(request);
    this.next = { request };
    this.grace ??= setTimeout(() => this.abandon(), this.job.started + GRACE_MS - performance.now());
  }

  /** Runs the request once the running job has ended. It replaces any that was waiting. */
  queue(request: Uint8Array): void {
    if (this.job) this.next = { request };
    else this.start(request);
  }

  /** No further reply is delivered. */
  stop(): void {
    if (this.job) this.close();
  }

  /** Stops, and gives up the worker even if it is idle. */
  close(): void {
    this.next = undefined;
    this.abandon();
  }

  private start(request: Uint8Array): void {
    const job = (this.job = { started: performance.now() });
    const worker = (this.worker ??= this.startWorker());
    void wasm().then((engine) => {
      if (this.job !== job) return;
      worker.postMessage({ engine, request } satisfies ToWorker);
      this.expectMessage();
    });
  }

  private startWorker(): Worker {
    const worker = new Worker(new URL("start-worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => worker === this.worker && this.receive(data);
    // A script that does not load gives a plain event.
    worker.onerror = (event) => worker === this.worker && this.fail(event instanceof ErrorEvent ? "crashed" : "unavailable");
    return worker;
  }

  private receive(message: FromWorker): void {
    switch (message.kind) {
      case "reply":
        this.expectMessage();
        return this.onReply(message.reply, !this.next);
      case "done":
        return this.endJob();
      case "crashed":
        return this.fail("crashed");
    }
  }

  private expectMessage(): void {
    clearTimeout(this.watchdog);
    this.watchdog = setTimeout(() => this.fail("silent"), SILENCE_LIMIT_MS);
  }

  private fail(failure: Failure): void {
    const isLatest = !this.next;
    this.abandon();
    if (isLatest) this.onFailure(failure);
  }

  private abandon(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.endJob();
  }

  private endJob(): void {
    const { next } = this;
    clearTimeout(this.watchdog);
    clearTimeout(this.grace);
    this.job = this.next = this.grace = undefined;
    if (next) this.start(next.request);
  }
}

/** Has one request answered by a worker that then ends. */
export function ask(request: Uint8Array, onReply: (reply: Uint8Array) => void, onFailure: (failure: Failure) => void): void {
  const lane = new Lane((reply) => {
    lane.close();
    onReply(reply);
  }, onFailure);
  lane.follow(request);
}
