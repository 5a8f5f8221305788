// IBM's own programs, from the user's copy; docs/ibm7090.md says where they are published.
// IBM7090_DIAGNOSTICS names the folder of the decks, and IBM7090_IBSYS that of the tapes and jobs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { wordsOfCard } from "../../../sdk/machines/ibm7090/devices/card-image.ts";
import { loadDeck } from "../../../sdk/machines/ibm7090/object-code.ts";
import { createIbm7090 } from "../../../sdk/machines/index.ts";
import { assemble, PRIMES } from "./rig.ts";

const { IBM7090_DIAGNOSTICS: DIAGNOSTICS, IBM7090_IBSYS: IBSYS } = process.env;
const CARD = 160;

async function runToHalt(machine) {
  let printed = "";
  machine.onOutput(({ text }) => (printed += text));
  return { ...(await machine.run({ budget: 1e9 })), printed };
}

describe.runIf(DIAGNOSTICS)("IBM's diagnostics", () => {
  function loaded(name) {
    // A deck ends with its transfer card, whose first word is zero; the files have spare cards
    // after it. A diagnostic that passes loads the next deck: here, one that leaves its mark.
    const file = readFileSync(join(DIAGNOSTICS, `${name}.dck`));
    let end = CARD;
    while (wordsOfCard(file.subarray(end - CARD))[0] !== 0) end += CARD;
    const data = Buffer.concat([file.subarray(0, end), loadDeck(assemble("CLA =7090; HPR"))]);
    const machine = createIbm7090();
    machine.attach("RDA", { type: "reader", data });
    machine.press("load-cards");
    return machine;
  }

  test.each(["9m01b", "9m02a", "9m04a", "9m05b", "9m21a"])("%s passes", async (name) => {
    const machine = loaded(name);
    if (name === "9m05b") {
      // Card 189 has no checksum, so the deck's loader halts there for the operator.
      expect((await machine.run()).address).toBe(0o77773);
      machine.press("start");
    }
    const { printed, message } = await runToHalt(machine);
    expect(printed).not.toContain("TEST LOC");
    expect([message, machine.register("AC")]).toEqual(["HPR", 7090n]);
  });

  test("9t01a passes on the tapes of two channels", async () => {
    const machine = loaded("9t01a");
    for (const unit of ["A1", "A2", "A3", "A4", "B1", "B2"]) machine.attach(unit, { type: "tape" });
    await machine.run();
    // It halts for the operator to name the units in the entry keys.
    machine.setRegister("KEYS", 0o11111105117);
    machine.press("start");
    const { printed } = await runToHalt(machine);
    expect(printed).not.toContain("TEST LOC");
    expect(printed.match(/PASS COMPLETE +CHN/g)).toHaveLength(6);
  });
});

describe.runIf(IBSYS)("IBSYS", () => {
  async function runJob(name, model) {
    const read = (file) => readFileSync(join(IBSYS, file));
    const machine = createIbm7090({ model });
    machine.attach("A1", { type: "tape", data: read("ASYS1.BIN") });
    machine.attach("A2", { type: "tape", data: read("ASYS8.BIN") });
    const job = `$DATE          010162\n${read(name).toString().trimEnd()}\n~\n$IBSYS\n$STOP\n`;
    machine.attach("A3", { type: "tape", format: "text", data: Buffer.from(job) });
    for (let unit = 4; unit <= 10; unit++) machine.attach(`A${unit}`, { type: "tape" });
    machine.press("load-tape");
    const { printed } = await runToHalt(machine);
    return { printed, listing: Buffer.from(machine.media("A4", "text")).toString() };
  }
  const loneNumbers = (text) => text.match(/^ +\d+$/gm).map(Number);

  test("FORTRAN II compiles the sieve, which prints the 168 primes", async () => {
    expect(loneNumbers((await runJob("primesII.job", "7090")).printed)).toEqual(PRIMES);
  });

  test("FORTRAN IV does the same on a 7094", async () => {
    const { printed, listing } = await runJob("primes.job", "7094");
    expect(printed).toContain("END OF JOBS");
    expect(loneNumbers(listing.slice(listing.lastIndexOf("LIST OF PRIME")))).toEqual(PRIMES);
  });

  test("COBOL greets on a 7094", async () => {
    expect((await runJob("hello.job", "7094")).printed).toMatch(/^ *HELLO WORLD$/m);
  });
});
