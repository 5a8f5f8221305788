// Expected values follow the ILE RPG Reference's steps for each operation.
import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { calculate, fixed } from "./columns.ts";
import { check, run } from "./run.ts";

test("DO counts by the ENDDO's step, and AND binds closer than OR", async () => {
  const shown = await calculate(`
    C||2|DO|8|I|3|0
    C||I|IFEQ|2
    C||I|ORGT|4
    C||I|ANDNE|8
    C||I|DSPLY
    C|||END
    C|||ENDDO|3
    C||I|DOUGE|13
    C|||ADD|1|I
    C|||ENDDO
    C|||SELECT
    C||I|WHENLT|13
    C||'less'|DSPLY
    C|||OTHER
    C||I|DSPLY
    C|||ENDSL`);
  expect(shown).toEqual(["  2", "  5", " 13"]);
});

test("CASxx runs the first that holds; GOTO and CABxx branch, to an ENDSR too", async () => {
  const shown = await run(
    fixed(`
    C||AGAIN|TAG
    C|||ADD|1|N|1|0
    C||N|CASEQ|1|ONE
    C||N|CASLE|2|TWO
    C|||ENDCS
    C||N|CABLT|3|AGAIN|||    LR
    C||ONE|BEGSR
    C|||GOTO|OUT
    C||'skipped'|DSPLY
    C||OUT|ENDSR
    C||TWO|BEGSR
    C||N|DSPLY
    C|||ENDSR`),
  );
  expect(shown).toEqual(["2"]);
});

const CALLEE = fixed(`
  D||DS
  D|PART||3|4
  C||*ENTRY|PLIST
  C||COPY|PARM||AMOUNT|5|2
  C|||PARM|'ok'|PART
  C||*LIKE|DEFINE|AMOUNT|COPY|+1
  C||COPY|MULT|2|AMOUNT
  C|||SETON|||||LR`);

test("CALL passes its PARMs by reference, and moves factors 1 and 2", async () => {
  const shown = await calculate(
    `
    C||LIST|PLIST
    C||AFTER|PARM|1.25|N|5|2
    C|||PARM||TEXT|2
    C|||Z-ADD|0|AFTER|7|2
    C|||CALL|'TWICE'|LIST|||  0102
    C||%CHAR(AFTER)|DSPLY||TEXT
    C||*IN01+*IN02|DSPLY
    C|||CALL|'NONE'||||  01
    C||*IN01|DSPLY`,
    { sources: { "twice.rpgle": CALLEE } },
  );
  expect(shown).toEqual(["2.50    ok", "01", "1"]);
});

test("*ENTRY PLIST is the program's interface", async () => {
  const system = await createSystem({ sources: { "twice.rpgle": CALLEE } });
  const { params } = await system.call("TWICE", { amount: "3.10" });
  expect([String(params.AMOUNT), params.PART]).toEqual(["6.20", "ok"]);
});

test.each([
  ["C|||PARM||A|1", "must come right after"],
  ["C|||MVR||A|1|0", "must come right after DIV"],
  ["C|||GOTO|NOWHERE", "no label NOWHERE"],
  ["C|||GOTO|IN\nC||S|BEGSR\nC||IN|TAG\nC|||ENDSR", "cannot be jumped into"],
  ["C||KEY|KLIST", "a KFLD must follow"],
  ["C||1|COMP|2", "needs a resulting indicator"],
])("%s is refused", async (source, message) => {
  const { diagnostics } = await check(fixed(`C|||RETURN\n${source}`));
  expect(diagnostics.map((each) => each.message)).toEqual([expect.stringContaining(message)]);
});
