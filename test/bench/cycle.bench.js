// The program cycle and fixed-form operations beside GnuCOBOL: a report with two control levels.
import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decode, encode } from "../../dist/ccsid.js";
import { CLI, execute, hasPeer, race, reportSpeedup } from "./measure.js";

const sourcePath = (name) => fileURLToPath(new URL(`programs/${name}`, import.meta.url));

/** A million sales, ten for each customer. */
function madeUpSales() {
  const digits = (value, length) => String(Math.floor(value)).padStart(length, "0");
  const sale = (_, n) =>
    digits(n / 20_000, 2) +
    digits(n / 10, 6) +
    digits((n * 31) % 500, 5) +
    digits((n * 7919) % 100_000, 7);
  return Array.from({ length: 1_000_000 }, sale).join("");
}

export default async function ({ folder }) {
  if (!hasPeer("cobc", "gnucobol")) return;
  const [ascii, ebcdic, ours, theirs, twin] = ["ascii", "ebcdic", "ours", "theirs", "twin"].map(
    (name) => join(folder, name),
  );
  const sales = madeUpSales();
  writeFileSync(ascii, sales);
  writeFileSync(ebcdic, encode(sales, 37));
  execute("cobc", ["-x", "-free", "-O2", "-o", twin, sourcePath("report.cob")]);
  const GnuCOBOL = () =>
    execute(twin, [], { env: { ...process.env, DD_SALES: ascii, DD_TOTALS: theirs } });
  const greenbar = () => {
    rmSync(ours, { force: true });
    return execute(process.execPath, [
      CLI,
      "run",
      sourcePath("report.rpgle"),
      "--file",
      `SALES=${ebcdic}`,
      "--file",
      `TOTALS=${ours}`,
    ]);
  };
  assert.equal(greenbar(), GnuCOBOL());
  assert.ok(
    decode(readFileSync(ours), 37) === readFileSync(theirs, "latin1"),
    "the reports differ",
  );
  reportSpeedup(
    "Cycle report, the whole process with compilation",
    await race({ greenbar, GnuCOBOL }, 5),
    "GnuCOBOL",
    3,
  );
}
