// The browser's zlib, for a worker. It answers later, so the worker's job lasts until `finished`.

/** Damaged input gives no bytes, and is not sound. */
type Done = (bytes: Uint8Array, isSound: boolean) => void;

let work = Promise.resolve();

export function deflate(bytes: Uint8Array<ArrayBuffer>, done: Done): void {
  work = pipe(bytes, new CompressionStream("deflate"), Infinity, done);
}

/** Stops as soon as it has more than `limit` bytes. */
export function inflate(bytes: Uint8Array<ArrayBuffer>, limit: number, done: Done): void {
  work = pipe(bytes, new DecompressionStream("deflate"), limit, done);
}

export function finished(): Promise<void> {
  return work;
}

/** A browser inflates each piece whole, to a thousand times its size at worst. */
const PIECE = 1024;

async function pipe(bytes: Uint8Array<ArrayBuffer>, stream: GenericTransformStream, limit: number, done: Done): Promise<void> {
  let fed = 0;
  const pieces = new ReadableStream({
    pull: (queue) => (fed < bytes.length ? queue.enqueue(bytes.subarray(fed, (fed += PIECE))) : queue.close()),
  });
  const reader = pieces.pipeThrough<Uint8Array>(stream).getReader();
  const parts: Uint8Array[] = [];
  let size = 0;
  while (size <= limit) {
    const next = await reader.read().catch(() => undefined);
    if (!next) return done(new Uint8Array(), false);
    if (next.done) break;
    parts.push(next.value);
    size += next.value.length;
  }
  const whole = new Uint8Array(size);
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  done(whole, true);
}
