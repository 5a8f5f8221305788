// npm run bench [-- SUITE... [--telco FILE]]
// Each NAME.bench.js here is a suite. Its default export gets a scratch folder and the options.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  options: { telco: { type: "string" } },
  allowPositionals: true,
});
const suites = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(".bench.js"))
  .map((file) => file.replace(".bench.js", ""));

const unknown = positionals.filter((name) => !suites.includes(name));
if (unknown.length > 0) {
  console.error(`No such suite: ${unknown.join(", ")}. There are: ${suites.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
for (const name of positionals.length > 0 ? positionals : suites) {
  console.log(`\n${name}`);
  const folder = mkdtempSync(join(tmpdir(), "greenbar-bench-"));
  try {
    const suite = await import(`./${name}.bench.js`);
    await suite.default({ folder, ...values });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
