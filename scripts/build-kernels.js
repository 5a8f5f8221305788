// Compiles each target of asconfig.json: build/NAME.wasm comes from assembly/NAME/index.ts.
// The compiler takes seconds to load, so a kernel whose sources have not changed is left alone.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";

/** @type {{ options: object, targets: Record<string, { outFile: string }> }} */
const config = JSON.parse(readFileSync("asconfig.json", "utf8"));

/**
 * @param {string} target
 * @param {string[]} sources
 */
function fingerprint(target, sources) {
  const hash = createHash("sha256");
  hash.update(JSON.stringify([config.options, config.targets[target]]));
  for (const path of [...sources, "node_modules/assemblyscript/package.json"]) {
    hash.update(existsSync(path) ? readFileSync(path) : "missing");
  }
  return hash.digest("hex");
}

/**
 * @param {string} target
 * @param {string} outFile
 */
function isCurrent(target, outFile) {
  if (!existsSync(outFile) || !existsSync(`${outFile}.json`)) return false;
  const { sources, hash } = JSON.parse(readFileSync(`${outFile}.json`, "utf8"));
  return hash === fingerprint(target, sources);
}

/**
 * @param {string} target
 * @param {string} outFile
 */
async function compile(target, outFile) {
  const { main } = await import("assemblyscript/asc");
  const entry = outFile.replace(/^build\/(.*)\.wasm$/, "assembly/$1/index.ts");
  /** @type {string[]} */
  const sources = [];
  const { error } = await main([entry, "--target", target], {
    stderr: process.stderr,
    readFile(name, folder) {
      const path = relative(".", resolve(folder, name));
      if (!existsSync(path)) return null;
      if (path.endsWith(".ts")) sources.push(path);
      return readFileSync(path, "utf8");
    },
  });
  if (error) {
    console.error(`${entry}: ${error.message}`);
    process.exit(1);
  }
  const hash = fingerprint(target, sources);
  writeFileSync(`${outFile}.json`, JSON.stringify({ sources, hash }));
}

for (const [target, { outFile }] of Object.entries(config.targets)) {
  if (!isCurrent(target, outFile)) await compile(target, outFile);
}
