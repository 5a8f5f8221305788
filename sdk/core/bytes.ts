import { GreenbarError } from "./error.ts";

/** Refuses what JavaScript callers pass by mistake: a string, an ArrayBuffer, a plain array. */
export function checkBytes(bytes: Uint8Array): void {
  if (ArrayBuffer.isView(bytes) && bytes.BYTES_PER_ELEMENT === 1) return;
  throw new GreenbarError("BAD_ARGUMENT", "bytes are needed, as a Uint8Array");
}
