// The modules that wasm-bindgen writes when the site is built.

declare module "*/page.js" {
  export default function start(): Promise<unknown>;
}

declare module "*/worker.js" {
  export default function start(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export function serve(request: unknown): void;
}
