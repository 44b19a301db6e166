export interface ToWorker {
  engine: WebAssembly.Module;
  request: unknown;
}

export type FromWorker = { kind: "reply"; reply: unknown } | { kind: "done" } | { kind: "crashed" };

type Failure = "crashed" | "silent" | "unavailable";

/** A working engine replies several times a second, so one that is silent for this long is stuck. */
const SILENCE_LIMIT_MS = 15_000;

/** How long a job may run before a newer one ends it. Most finish sooner, and save starting a worker. */
const GRACE_MS = 400;

let compiledEngine: Promise<WebAssembly.Module> | undefined;

/** The engine is compiled once for all workers, which makes a restart cheap. */
function engine(): Promise<WebAssembly.Module> {
  compiledEngine ??= compileEngine().catch((error: unknown) => {
    compiledEngine = undefined;
    throw error;
  });
  return compiledEngine;
}

async function compileEngine(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("worker_bg.wasm", import.meta.url));
  // Compiling the stream would need the host to know wasm's media type.
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * A worker that does one job at a time. A busy worker reads no messages, so the way to stop it is to end it
 * and start another.
 */
export class Lane {
  private worker: Worker | undefined;
  private job: { started: number } | undefined;
  /** The request that waits for the job to end. */
  private next: { request: unknown } | undefined;
  private watchdog: number | undefined;
  private grace: number | undefined;

  constructor(
    private readonly onReply: (reply: unknown, isLatest: boolean) => void,
    private readonly onFailure: (failure: Failure) => void,
  ) {}

  /** Runs the request once the running job has ended or had its grace. It replaces any that was waiting. */
  follow(request: unknown): void {
    if (!this.job) return this.start(request);
    this.next = { request };
    this.grace ??= setTimeout(() => this.abandon(), this.job.started + GRACE_MS - performance.now());
  }

  /** Runs the request once the running job has ended. It replaces any that was waiting. */
  queue(request: unknown): void {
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

  private start(request: unknown): void {
    const job = (this.job = { started: performance.now() });
    const worker = (this.worker ??= this.startWorker());
    engine().then(
      (engine) => {
        if (this.job !== job) return;
        worker.postMessage({ engine, request } satisfies ToWorker);
        this.expectMessage();
      },
      () => this.job === job && this.fail("unavailable"),
    );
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
export function ask(request: unknown, onReply: (reply: unknown) => void, onFailure: (failure: Failure) => void): void {
  const lane = new Lane((reply) => {
    lane.close();
    onReply(reply);
  }, onFailure);
  lane.follow(request);
}
