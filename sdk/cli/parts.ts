// The folder of a queued conversion. Each part appears whole, and the manifest comes last, so a
// reader that finds the manifest has every part.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { UsageError } from "./command.ts";
import { type Output, openOutput, withOutput, withPath } from "./files.ts";

const MANIFEST = "manifest.json";
const MANIFEST_VERSION = 1;

export interface Part extends Pick<Output, "discard"> {
  write(bytes: Uint8Array): void;
  /** Puts the part in place, and lists it with these facts. */
  commit(facts: object): void;
}

export class PartsFolder {
  readonly #path: string;
  readonly #parts: object[] = [];

  /** An earlier run's parts could be taken for this one's, so the folder must be new or empty. */
  constructor(path: string) {
    this.#path = path;
    withPath("write", path, () => mkdirSync(path, { recursive: true }));
    if (withPath("read", path, () => readdirSync(path)).length > 0)
      throw new UsageError(`${path} is not empty: with --queue, name a new or empty folder`);
  }

  get count(): number {
    return this.#parts.length;
  }

  open(name: string): Part {
    const output = openOutput(join(this.#path, name));
    const hash = createHash("sha256");
    let size = 0;
    return {
      write(bytes) {
        output.write(bytes);
        hash.update(bytes);
        size += bytes.length;
      },
      commit: (facts) => {
        output.commit();
        const [number, file] = [this.count + 1, name.replaceAll(sep, "/")];
        this.#parts.push({ number, file, size, sha256: hash.digest("hex"), ...facts });
      },
      discard: output.discard,
    };
  }

  add(name: string, bytes: Uint8Array, facts: object): void {
    const part = this.open(name);
    try {
      part.write(bytes);
      part.commit(facts);
    } finally {
      part.discard();
    }
  }

  finish(facts: object): Promise<void> {
    const manifest = { version: MANIFEST_VERSION, ...facts, parts: this.#parts };
    const text = `${JSON.stringify(manifest, null, 2)}\n`;
    return withOutput(join(this.#path, MANIFEST), ({ write }) => write(text));
  }
}
