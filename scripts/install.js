// Installs the locked dependencies unless they are there already, so that `npm start` and
// `npm test` work on a fresh clone. It may import nothing but Node's own modules.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

/** @param {string} path */
function modified(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  const command = "npm ci --include=dev --ignore-scripts --no-audit --no-fund";
  process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
}
