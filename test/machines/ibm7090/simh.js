// Runs a core image on SIMH's i7094 (Debian's simh), with no device attached.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const octal = (number) => number.toString(8);

/** Gives what SIMH shows, in octal, for each register and address of `examine`. */
export function runOnSimh({ segments, entry }, model, examine) {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-"));
  try {
    const deposits = segments.flatMap(({ address, units }) =>
      units.map((word, index) => `d ${octal(address + index)} ${octal(word)}`),
    );
    const script = [
      `set cpu ${model}`,
      "d MULTI 1",
      ...deposits,
      `go ${octal(entry)}`,
      `e ${examine}`,
      "quit",
      "",
    ];
    writeFileSync(join(folder, "run.ini"), script.join("\n"));
    const { stdout, error } = spawnSync("i7094", ["run.ini"], {
      cwd: folder,
      encoding: "latin1",
      input: "",
      timeout: 120_000,
      maxBuffer: 1 << 26,
    });
    if (error || !stdout.includes("HALT instruction"))
      throw new Error(`i7094 failed: ${error ?? stdout.slice(0, 300)}`);
    return Object.fromEntries(
      [...stdout.matchAll(/^(\w+):\t([0-7]+)$/gm)].map(([, name, value]) => [name, value]),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
