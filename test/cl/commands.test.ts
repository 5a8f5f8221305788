import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { COMMAND_FAMILIES } from "../../sdk/system/commands/table.ts";
import { greenbar, scratchFolder } from "../cli/greenbar.ts";
import { program, run } from "../rpg/run.ts";
import { failure } from "./run.ts";

test("each line of the table names just the commands of its family", async () => {
  for (const [names, load] of COMMAND_FAMILIES)
    expect(Object.keys(await load()).sort()).toEqual(names.split(" ").sort());
});

test("CRTLIB as a string and as keywords has the same effect, and leaves messages to read", async () => {
  const job = (await createSystem()).createJob();
  const results = [
    await job.command("crtlib one text('It''s mine')"),
    await job.command("CRTLIB", { text: "It's mine) AUT(", LIB: "TWO" }),
  ];
  expect(results.map(({ jobLog }) => jobLog)).toMatchObject([
    [{ id: "CPC2102", type: "*COMP" }],
    [{ id: "CPC2102" }],
  ]);
  expect([await failure(job, "CRTLIB ONE"), await failure(job, "QSYS/CRTLIB TWO")]).toEqual([
    "CPF2111",
    "CPF2111",
  ]);
});

test.each([
  ["CRTLIBB X", "CPD0030"],
  ["CRTLIB X TXT(Y)", "CPD0043"],
  ["CRTLIB", "CPD0071"],
  ["CRTLIB X *PROD Y", "CPD0065"],
  ["CRTLIB X *OTHER", "CPD0084"],
  ["CRTLIB ELEVENCHARS", "CPD0078"],
  [`CRTLIB X TEXT('${"x".repeat(51)}')`, "CPD0074"],
  ["CRTLIB X TEXT('x)", "CPD0014"],
  ["CRTLIB X TEXT((x)", "CPD0013"],
])("%s gives the diagnostic %s", async (text, id) => {
  const error = await (await createSystem()).command(text).catch((thrown) => thrown);
  expect(error).toMatchObject({
    code: "CPF0006",
    jobLog: [{ id, type: "*DIAG" }, { id: "CPF0006" }],
  });
});

test("the library list", async () => {
  const job = (await createSystem()).createJob();
  const commands = [
    "CRTLIB A",
    "CRTLIB B",
    "CRTLIB C",
    "ADDLIBLE A *LAST",
    "ADDLIBLE B (*BEFORE QGPL)",
    "RMVLIBLE QTEMP",
    "CHGCURLIB C",
  ];
  for (const text of commands) await job.command(text);
  expect((await job.command("DSPLIBL")).output.slice(3)).toEqual([
    "C          CUR",
    "B          USR",
    "QGPL       USR",
    "A          USR",
  ]);
  expect(await failure(job, "DLTLIB A")).toBe("CPF2167");
  await job.command("CHGLIBL (QGPL QTEMP) *CRTDFT");
  await job.command("DLTLIB A");
  expect(await failure(job, "ADDLIBLE A")).toBe("CPF2110");
});

test("RPG runs commands with QCMDEXC and system()", async () => {
  const source = program(`
    dcl-pr qcmdexc extpgm; text char(3000) const options(*varsize); length packed(15:5) const; end-pr;
    dcl-pr system int(10) extproc('system'); text pointer value options(*string); end-pr;
    dcl-s failure char(7) import('_EXCP_MSGID');
    qcmdexc('CRTLIB WORK     and more' : 12);
    dsply (%char(system('CRTLIB WORK')) + %char(system('ADDLIBLE WORK')) + failure);
    callp(e) qcmdexc('NOSUCH' : 6);
    dsply (%char(%status));
    qcmdexc('CALL SHOW (abc -1.5 X''F1'' (7 (*INT 4)))' : 39);`);
  const calls = [];
  expect(await run(source, { programs: { SHOW: (args) => void calls.push(args) } })).toEqual([
    "10CPF2111",
    "202",
  ]);
  expect(calls).toEqual([["ABC", "-1.50000", "1", 7]]);
});

test("greenbar cl runs its arguments, or standard input, in one job", () => {
  const cwd = scratchFolder({
    "hello.rpgle": program("dcl-pi *n; name char(40); end-pi; dsply name;"),
  });
  expect(greenbar(["cl", "CRTLIB A", "CALL HELLO 'you'"], { cwd })).toEqual({
    status: 0,
    stdout: "you\n",
    stderr: "CPC2102 the library A has been created\n",
  });
  const failed = greenbar(["cl"], {
    cwd,
    input: "/* start */\nCALL HEL+\n  LO me\nADDLIBLE B\nCALL HELLO again\n",
  });
  expect(failed).toMatchObject({
    status: 1,
    stdout: "ME\n",
    stderr: expect.stringContaining("CPF2110"),
  });
});

test("greenbar check finds a wrong keyword", () => {
  const cwd = scratchFolder({ "a.clle": "PGM\nADDLIBLE LIBB(X)\nENDPGM" });
  expect(greenbar(["check", "a.clle"], { cwd }).stderr).toContain(
    "a.clle:2:1: error CPD0043: ADDLIBLE has no keyword LIBB; did you mean LIB?",
  );
});
