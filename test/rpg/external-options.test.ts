// CVTOPT, and the parameters of CRTBNDRPG that stand for control keywords. By the ILE RPG
// Reference, a converted varying field is two bytes longer and starts with its length.
import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { program, run } from "./run.ts";

const EVENTS = `\
     A          R EVENT
     A            DAY             L
     A            NOTE         100A         VARLEN
     A          K DAY
`;

test("CVTOPT makes dates and varying fields characters, in records and keys", async () => {
  const main = `ctl-opt cvtopt(*datetime : *varchar);
    dcl-f events keyed usage(*input : *output);
    day = '2024-02-29'; note = x'0002' + 'hi'; write event;
    clear event; chain '2024-02-29' events;
    dsply (%subst(day : 6) + %subst(note : 3 : 2) + %char(%len(note)));`;
  expect(await run(program(main), { sources: { "events.pf": EVENTS } })).toEqual(["02-29hi102"]);
});

test.each([
  ["", "102"],
  ["ctl-opt cvtopt(*novarchar);", "0"],
])("the command's CVTOPT counts unless the source has its own: %s", async (control, length) => {
  const main = `${control} dcl-ds event extname('EVENTS') inz end-ds; dsply (%char(%len(note)));`;
  const build = `PGM
    CRTBNDRPG QTEMP/MADE SRCSTMF('test.rpgle') CVTOPT(*VARCHAR) ALWNULL(*USRCTL) FIXNBR(*NONE)
    CALL QTEMP/MADE
    ENDPGM`;
  const sources = { "events.pf": EVENTS, "test.rpgle": program(main), "build.clle": build };
  const system = await createSystem({ sources });
  expect((await system.call("BUILD")).output).toEqual([length]);
});

test("CRTRPGPGM compiles RPG III, which sees a date as characters", async () => {
  const old = `\
     IEVENT     E DSEVENTS
     C                     MOVEL'LEAP'    DAY
     C           DAY       DSPLY
     C                     SETON                     LR
`;
  const build = "PGM\nCRTRPGPGM QTEMP/MADE SRCMBR(OLD)\nCALL QTEMP/MADE\nENDPGM";
  const sources = { "events.pf": EVENTS, "qrpgsrc/old.rpg": old, "build.clle": build };
  const system = await createSystem({ sources });
  expect((await system.call("BUILD")).output).toEqual(["LEAP"]);
});
