// Instantiates the WASM kernels. This is the only file that touches @assemblyscript/loader,
// which is deprecated upstream. Loading is synchronous, so the SDK needs no init step.
import { instantiateSync } from "@assemblyscript/loader";
import { GreenbarError } from "./error.ts";

const PAGE_SIZE = 65536;

const compiled = new Map<string, WebAssembly.Module>();

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return Buffer.from(text, "base64");
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/**
 * Makes a new instance of a kernel, which is compiled once in each thread.
 * `code` is the default export of `kernel:NAME`.
 */
export function instantiateKernel<Exports>(
  code: string,
  imports: Record<string, Record<string, unknown>> = {},
): Exports {
  let module = compiled.get(code);
  if (!module) {
    module = new WebAssembly.Module(decodeBase64(code));
    compiled.set(code, module);
  }
  return instantiateSync(module, imports).instance.exports as Exports;
}

/** Grows `memory` to hold `size` bytes. Views on its old buffer are dead afterwards. */
export function ensureMemory(memory: WebAssembly.Memory, size: number): void {
  const missing = size - memory.buffer.byteLength;
  if (missing <= 0) return;
  try {
    memory.grow(Math.ceil(missing / PAGE_SIZE));
  } catch (cause) {
    throw new GreenbarError("OUT_OF_MEMORY", `${size} bytes of memory are not available`, {
      cause,
    });
  }
}
