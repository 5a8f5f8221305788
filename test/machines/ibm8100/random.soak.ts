// Many more random programs and instructions than the quick tests have time for.
import { expect, test } from "vitest";
import { OPERATIONS } from "./model.ts";
import { compareWithModel } from "./random-cases.ts";
import { randomMachine, resumesAlike } from "./random-program.ts";
import { generator } from "./rig.ts";

test("random storage keeps to its budget, and resumes from snapshots", async () => {
  let instructions = 0;
  for (let seed = 1000; seed < 1300; seed++) {
    const random = generator(seed);
    instructions += await resumesAlike(
      await randomMachine(random),
      50_000,
      () => 1 + random(30_000),
    );
  }
  expect(instructions).toBeGreaterThan(1_500_000);
}, 300_000);

test.each(Object.keys(OPERATIONS))("%s agrees with the model", (mnemonic) => {
  compareWithModel(mnemonic, 500, 1000);
});
