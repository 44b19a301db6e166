// The module that wasm-bindgen writes when the site is built.

declare module "*/site.js" {
  export default function start(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export function showPage(): void;
  export function serve(request: Uint8Array): void;
}
