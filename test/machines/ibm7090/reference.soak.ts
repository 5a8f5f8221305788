// Fresh random cases against SIMH's i7094, where it is installed. A failure shows the case.
// IBM7090_RECORD=1 writes the fixture of instructions.test.ts instead. IBM7090_ORACLE may name a script
// that runs the 7090 cases: it takes a core file, a start and a range, and prints JSON.
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coreFile } from "../../../sdk/machines/ibm7090/object-code.ts";
import { scratchFolder } from "../../cli/greenbar.ts";
import {
  describeInputs,
  describeResults,
  digestOf,
  imageOf,
  runHere,
  SUITES,
} from "./random-cases.ts";
import { runOnSimh } from "./simh.js";

const { IBM7090_RECORD: RECORD, IBM7090_ORACLE: ORACLE, IBM7090_SEED: SEED = "soak" } = process.env;
const CASES = 250;
const hasSimh = !spawnSync("i7094", [], { input: "quit\n" }).error;

function runReference(image, model) {
  const range = `${image.first.toString(8)}-${(image.first + image.count - 1).toString(8)}`;
  const viaOracle = () => {
    const core = join(scratchFolder({ "cases.oct": coreFile(image) }), "cases.oct");
    return JSON.parse(execFileSync(ORACLE, [core, image.entry.toString(8), range])).storage;
  };
  const words =
    ORACLE && model === "7090" ? viaOracle() : Object.values(runOnSimh(image, model, range));
  return describeResults(words.map((word) => Number.parseInt(word, 8)));
}

test.runIf(hasSimh && !RECORD).each(SUITES)("$name agrees with SIMH", async (suite) => {
  const image = imageOf(suite, CASES, SEED);
  const [ours, theirs] = [await runHere(image, suite.model), runReference(image, suite.model)];
  const differences = describeInputs(image)
    .map((input, index) => ({ input, ours: ours[index], simh: theirs[index] }))
    .filter((one) => one.ours !== one.simh);
  expect(differences.slice(0, 2), `${differences.length} cases differ`).toEqual([]);
});

test.runIf(RECORD)(
  "records the fixture",
  () => {
    const suites = SUITES.map((suite) => {
      const results = runReference(imageOf(suite, CASES), suite.model);
      expect(results).toHaveLength(CASES);
      return [suite.name, { first: results[0], digest: digestOf(results) }];
    });
    const fixture = {
      source: "SIMH i7094 3.8.1",
      cases: CASES,
      suites: Object.fromEntries(suites),
    };
    writeFileSync(
      new URL("fixtures/simh.json", import.meta.url),
      `${JSON.stringify(fixture, null, 1)}\n`,
    );
  },
  300_000,
);
