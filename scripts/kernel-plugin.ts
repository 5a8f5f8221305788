// Serves `import code from "kernel:NAME"` as the Base64 text of that asconfig.json target.
// With the code inside the JavaScript, no host or bundler has to find or fetch a .wasm file.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";

const ROOT = new URL("../", import.meta.url);
const PREFIX = "kernel:";
/** The kernels that are built by others. */
const PACKAGED: Record<string, string | undefined> = {
  sqlite: "@sqlite.org/sqlite-wasm/sqlite3.wasm",
};

export function kernels(): Plugin {
  return {
    name: "greenbar-kernels",
    resolveId: (id) => (id.startsWith(PREFIX) ? `\0${id}` : null),
    load(id) {
      if (!id.startsWith(`\0${PREFIX}`)) return null;
      const { targets } = JSON.parse(readFileSync(new URL("asconfig.json", ROOT), "utf8"));
      const name = id.slice(PREFIX.length + 1);
      const packaged = PACKAGED[name];
      const path = packaged
        ? createRequire(ROOT).resolve(packaged)
        : fileURLToPath(new URL(targets[name].outFile, ROOT));
      return `export default "${readFileSync(path, "base64")}";`;
    },
  };
}
