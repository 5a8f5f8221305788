import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { check } from "../rpg/run.ts";
import { dds } from "../screens/dds.ts";
import { clProgram } from "./run.ts";

const ITEMS = [
  "     A          R ITEM",
  "     A            NAME           5A",
  "     A            PRICE          5S 2",
  "     A          K NAME",
].join("\n");

test("RCVF reads in key order until CPF0864, and CLOSE starts again", async () => {
  const source = clProgram(`DCLF ITEMS OPNID(I)
    DCL &TOTAL *DEC (7 2)
    NEXT: RCVF OPNID(I)
    MONMSG CPF0864 EXEC(GOTO DONE)
    CHGVAR &TOTAL (&TOTAL + &I_PRICE)
    SNDPGMMSG &I_NAME
    GOTO NEXT
    DONE: CLOSE I
    RCVF OPNID(I)
    SNDPGMMSG (&I_NAME |> %CHAR(&TOTAL))`);
  const system = await createSystem({ sources: { "items.pf": ITEMS, "list.clle": source } });
  await system.file("ITEMS").insert([
    { NAME: "nut", PRICE: "0.25" },
    { NAME: "bolt", PRICE: "1.50" },
  ]);
  const job = system.createJob();
  for (const _ of ["first call", "second call"])
    expect(
      (await job.call("LIST")).jobLog
        .filter(({ type }) => type === "*INFO")
        .map(({ text }) => text),
    ).toEqual(["bolt", "nut", "bolt 1.75"]);
});

test("a member whose file is missing is incomplete", async () => {
  const { status, diagnostics } = await check(
    clProgram("DCLF GONE\nRCVF\nSNDPGMMSG &FIELD"),
    {},
    "test.clle",
  );
  expect({ status, diagnostics }).toMatchObject({
    status: "incomplete",
    diagnostics: [{ line: 2 }],
  });
});

test.each(["", "INDARA"])(
  "SNDRCVF shows variables and indicators, and takes the reply (%s)",
  async (keyword) => {
    const display = dds(`${keyword}
    R ASK CF03(03)
    COUNT 3Y0 B 2 2
    ?40 3 2 'Again'`);
    const source = clProgram(`DCL &IN40 *LGL VALUE('1')
    DCLF PANEL
    CHGVAR &COUNT 7
    SNDRCVF
    SNDPGMMSG (%CHAR(&COUNT) |> &IN03)`);
    const system = await createSystem({ sources: { "panel.dspf": display, "ask.clle": source } });
    const screens = [];
    const onScreen = (screen) => {
      screens.push(screen);
      return { key: "F3", fields: { 0: "12" } };
    };
    const { jobLog } = await system.call("ASK", [], { onScreen });
    expect(screens[0].lines.join("")).toMatch(/7\s+Again/);
    expect(jobLog.at(-1).text).toBe("12 1");
  },
);
