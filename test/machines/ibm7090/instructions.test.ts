// Random cases of each instruction, against results recorded from SIMH. To see the case behind a
// wrong digest, run reference.soak.ts with IBM7090_SEED set to nothing.
import { expect, test } from "vitest";
import recorded from "./fixtures/simh.json";
import { digestOf, imageOf, runHere, SUITES } from "./random-cases.ts";

test("the fixture has every suite", () => {
  expect(Object.keys(recorded.suites)).toEqual(SUITES.map(({ name }) => name));
});

test.each(SUITES)("$name", async (suite) => {
  const results = await runHere(imageOf(suite, recorded.cases), suite.model);
  expect({ first: results[0], digest: digestOf(results) }).toEqual(recorded.suites[suite.name]);
});
