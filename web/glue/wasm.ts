let compiled: Promise<WebAssembly.Module> | undefined;

/** The site's wasm. It is compiled once for the page and all its workers, which makes a restart cheap. */
export function wasm(): Promise<WebAssembly.Module> {
  return (compiled ??= compile());
}

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("site_bg.wasm", import.meta.url));
  // Compiling the stream would need the host to know wasm's media type.
  return WebAssembly.compile(await response.arrayBuffer());
}
