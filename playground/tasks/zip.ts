// Several files as one download.
import { strToU8, zipSync } from "fflate";

export function zipFiles(files: [path: string, content: string | Uint8Array][]): Uint8Array {
  const asBytes = (content: string | Uint8Array) =>
    typeof content === "string" ? strToU8(content) : content;
  return zipSync(Object.fromEntries(files.map(([path, content]) => [path, asBytes(content)])));
}
