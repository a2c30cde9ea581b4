// Compiles secateur.wasm, once, while the package is imported.

async function read(url: URL): Promise<BufferSource> {
  // Node cannot fetch a file. Its module is not imported, which would trouble a bundler for the browser.
  const files = url.protocol === "file:" && globalThis.process?.getBuiltinModule?.("node:fs");
  if (files) return files.readFileSync(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return response.arrayBuffer();
}

// Typed arrays carry the arguments, and they have the host's byte order.
if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) throw new Error("secateur needs a little-endian host");

export const library = await WebAssembly.compile(await read(new URL("secateur.wasm", import.meta.url)));
