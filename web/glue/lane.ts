export interface ToWorker {
  engine: WebAssembly.Module;
  request: unknown;
}

export type FromWorker = { kind: "reply"; reply: unknown } | { kind: "done" } | { kind: "crashed" };

type Failure = "crashed" | "silent" | "unavailable";

/** A working engine replies several times a second, so one that is silent for this long is stuck. */
const SILENCE_LIMIT_MS = 15_000;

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
 * A worker that does one job at a time. A new job replaces the running one, whose replies are never
 * delivered. A busy worker reads no messages, so the way to stop it is to end it and start another.
 */
export class Lane {
  private worker: Worker | undefined;
  private job: symbol | undefined;
  private watchdog: number | undefined;

  constructor(
    private readonly onReply: (reply: unknown) => void,
    private readonly onFailure: (failure: Failure) => void,
  ) {}

  run(request: unknown): void {
    this.stop();
    const job = (this.job = Symbol());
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

  stop(): void {
    if (this.job) this.endWorker();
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
        return this.onReply(message.reply);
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
    this.endWorker();
    this.onFailure(failure);
  }

  private endWorker(): void {
    this.endJob();
    this.worker?.terminate();
    this.worker = undefined;
  }

  private endJob(): void {
    clearTimeout(this.watchdog);
    this.job = undefined;
  }
}
