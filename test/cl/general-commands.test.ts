// Message ids and value layouts are those of IBM's page on each command.
import { describe, expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { DataQueue, MessageQueue } from "../../sdk/system/handles/index.ts";
import { greenbar, scratchFolder } from "../cli/greenbar.ts";
import { clProgram, failure, shown } from "./run.ts";

const clock = () => new Date(2024, 1, 29, 13, 5, 9, 250);

async function jobAfter(commands, options = {}) {
  const job = (await createSystem({ clock, ...options })).createJob();
  for (const text of commands) await job.command(text);
  return job;
}

const variables = async (job, text) => (await job.command(text)).variables;

describe("objects", () => {
  test("check, describe, copy, rename, move and delete", async () => {
    const job = await jobAfter([
      "CRTLIB A",
      "CRTDTAARA A/ONE *CHAR 5 'abc' TEXT('First')",
      "CRTDUPOBJ ONE A *DTAARA QTEMP TWO",
      "CHGDTAARA A/ONE 'xyz'",
      "RNMOBJ TWO *DTAARA THREE",
      "MOVOBJ THREE *DTAARA A",
    ]);
    expect(await variables(job, "RTVOBJD A/THREE *DTAARA RTNLIB(&L) TEXT(&T) CRTDATE(&D)")).toEqual(
      { L: "A", T: "First", D: "1240229130509" },
    );
    expect(await variables(job, "RTVDTAARA A/THREE &V")).toEqual({ V: "abc" });
    const outcomes = [];
    for (const text of [
      "CHKOBJ A *LIB",
      "CHKOBJ QCMDEXC *PGM",
      "CHKOBJ TWO *DTAARA",
      "CHKOBJ B/ONE *DTAARA",
      "CRTDUPOBJ ONE A *DTAARA A THREE",
      "DLTDTAARA A/T*",
      "DLTDTAARA A/THREE",
      "CHKOBJ A/ONE *DTAARA",
    ])
      outcomes.push(await failure(job, text));
    expect(outcomes).toEqual([
      "no failure",
      "no failure",
      "CPF9801",
      "CPF9810",
      "CPF2130",
      "no failure",
      "CPF2105",
      "no failure",
    ]);
  });

  test("which lock states two jobs can hold at once", async () => {
    const states = ["*EXCL", "*EXCLRD", "*SHRUPD", "*SHRNUP", "*SHRRD"];
    const system = await createSystem();
    await system.command("CRTDTAARA IT *LGL");
    const table = [];
    for (const held of states) {
      const holder = system.createJob();
      await holder.command(`ALCOBJ ((IT *DTAARA ${held}))`);
      const row = states.map((wanted) => `ALCOBJ ((IT *DTAARA ${wanted})) WAIT(0)`);
      for (const text of row) table.push((await failure(system, text)) === "CPF1002" ? "-" : "Y");
      await holder.end();
    }
    expect(table.join("").match(/.{5}/g)).toEqual(["-----", "----Y", "--Y-Y", "---YY", "-YYYY"]);
  });
});

describe("jobs", () => {
  test("attributes and system values", async () => {
    const job = await jobAfter([
      "CHGJOB DATE(123199) SWS(1XXXXXX1) DATFMT(*DMY) LOG(3 *SAME *SECLVL)",
    ]);
    expect(
      await variables(
        job,
        "RTVJOBA &J &U DATE(&D) CYMDDATE(&C) SWS(&S) TYPE(&T) USRLIBL(&L) DAYOFWEEK(&W) LOGLVL(&V)",
      ),
    ).toEqual({
      J: "QPADEV0001",
      U: "QUSER",
      D: "311299",
      C: "0991231",
      S: "10000001",
      T: "1",
      L: "QTEMP      QGPL",
      W: "*FRI",
      V: "3",
    });
    expect(await variables(job, "RTVSYSVAL QDATETIME &V")).toEqual({ V: "20240229130509250000" });
    expect(
      await shown(
        "DCL &T *CHAR 6\nDCL &N *DEC 5\nRTVSYSVAL QTIME &T\nRTVSYSVAL QCCSID &N\nSHOW (&T &N)",
        { clock },
      ),
    ).toEqual(["130509", "37"]);
  });

  test.each([
    ["'12-24-88' &V *MDY *DMY", "24/12/88"],
    ["022924 &V *JOB *JUL *NONE", "24060"],
    ["'1/2/39' &V *DMY *ISO *NONE", "2039-02-01"],
    ["400101 &V *YMD *CYMD '-'", "040-01-01"],
    ["2023365 &V *LONGJUL *EUR", "31.12.2023"],
    ["022923 &V", "CPF0555"],
    ["2023366 &V *LONGJUL", "CPF0555"],
    ["'12/24-88' &V", "CPF0556"],
    ["'1939-12-31' &V *ISO *YMD", "CPF0557"],
  ])("CVTDAT %s gives %s", async (operands, outcome) => {
    const result = (await createSystem()).command(`CVTDAT ${operands}`);
    expect(
      await result.then(
        ({ variables }) => variables.V,
        ({ code }) => code,
      ),
    ).toBe(outcome);
  });

  test("a submitted job has the submitter's library list and a copy of its local data area", async () => {
    const batch = `PGM (&TEXT &N)
      DCL &TEXT *CHAR 40
      DCL &N *DEC (15 5)
      DCL &TYPE *CHAR 1
      RTVJOBA TYPE(&TYPE)
      CHGDTAARA RESULT (&TEXT |> %CHAR(%INT(&N)) |> &TYPE |> %SST(*LDA 1 3))`;
    const main = clProgram(`DCL &T *CHAR 40 'it''s'\nDCL &N *DEC 3 -7
      CRTLIB WORK\nADDLIBLE WORK\nCRTDTAARA WORK/RESULT *CHAR 50\nCHGDTAARA (*LDA (1 3)) 'lda'
      SBMJOB CMD(CALL PGM(BATCH) PARM(&T &N)) JOB(NIGHT)\nCHGDTAARA *LDA 'new'`);
    const system = await createSystem({ sources: { "batch.clp": batch, "main.clp": main } });
    await system.call("MAIN");
    expect(await system.submittedJobs()).toMatchObject([
      { name: "000002/QUSER/NIGHT", error: undefined },
    ]);
    expect(await variables(system, "RTVDTAARA WORK/RESULT &V")).toEqual({ V: "it's -7 0 lda" });
    expect(await new MessageQueue(system, "QUSER").receive()).toMatchObject({ id: "CPF1241" });
  });

  test("ENDJOB asks a job to end, or ends it", async () => {
    const polite =
      "DCL &E *CHAR 1\nDLYJOB 999 CTLEND(*RTN)\nRTVJOBA ENDSTS(&E)\nCALL QSNDDTAQ (DONE *LIBL X'00001F' &E)";
    const system = await createSystem({
      sources: { "polite.clp": polite, "spin.clp": "TOP: GOTO TOP" },
    });
    const done = await new DataQueue(system, "DONE").create({ maxLength: 1 });
    for (const text of [
      "SBMJOB ONE CMD(CALL POLITE)",
      "SBMJOB TWO CMD(CALL SPIN)",
      "ENDJOB ONE",
      "ENDJOB QUSER/TWO *IMMED",
    ])
      await system.command(text);
    const errors = (await system.submittedJobs()).map(({ name, error }) => [
      name.slice(-3),
      error?.code,
    ]);
    expect(errors.sort()).toEqual([
      ["ONE", undefined],
      ["TWO", "ABORTED"],
    ]);
    expect((await done.receive()).text).toBe("1");
    expect(await failure(system, "ENDJOB ONE")).toBe("CPF1321");
  });

  test("the command line waits for submitted jobs, and reports one that would wait for ever", () => {
    const cwd = scratchFolder({
      "server.clp":
        "DCL &N *DEC 5\nDCL &D *CHAR 5\nL: CALL QRCVDTAQ (Q *LIBL &N &D X'00001D')\nSNDPGMMSG &D\nGOTO L",
      "hello.clle": "SNDPGMMSG 'Hello'\nSBMJOB CMD(SNDPGMMSG 'later')",
    });
    expect(greenbar(["run", "hello.clle"], { cwd })).toMatchObject({
      status: 0,
      stdout: "Hello\n",
    });
    const { status, stderr } = greenbar(["cl", "CRTDTAQ Q 5", "SBMJOB CMD(CALL SERVER)"], { cwd });
    expect({ status, stderr }).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("waits for an entry on the data queue QGPL/Q"),
    });
  });
});

describe("messages", () => {
  test("an error routine receives diagnostics and the escape, and sends them on", async () => {
    const inner = `DCL &ID *CHAR 7
      DCL &DATA *CHAR 100
      DCL &FILE *CHAR 10
      MONMSG CPF0000 EXEC(GOTO ERROR)
      SNDPGMMSG MSGID(CPF9897) MSGF(QCPFMSG) MSGDTA('step ' || 'one') MSGTYPE(*DIAG)
      CHKOBJ NOTHING *DTAQ
      ERROR: RCVMSG MSGTYPE(*EXCP) MSGID(&ID) MSGDTA(&DATA) MSGF(&FILE)
      SNDPGMMSG MSGID(&ID) MSGF(&FILE) MSGDTA(&DATA) MSGTYPE(*ESCAPE)`;
    const outer = `DCL &TEXT *CHAR 80
      DCL &TYPE *CHAR 2
      DCL &FROM *CHAR 80
      CALL INNER
      MONMSG CPF9801 EXEC(DO)
        NEXT: RCVMSG MSG(&TEXT) RTNTYPE(&TYPE) SENDER(&FROM)
        SHOW (&TYPE &TEXT %SST(&FROM 27 10) %SST(&FROM 56 10))
        IF (&TYPE *NE ' ') GOTO NEXT
      ENDDO`;
    expect(await shown(outer, { sources: { "inner.clle": inner } })).toEqual([
      ...["02", "step one", "INNER", "TEST"],
      ...["15", "the object NOTHING of type *DTAQ was not found in *LIBL", "INNER", "TEST"],
      ...["", "", "", ""],
    ]);
  });

  test("a key finds a message, and RMVMSG removes it", async () => {
    const body = `DCL &KEY *CHAR 4
      DCL &TEXT *CHAR 9
      SNDPGMMSG 'first' TOPGMQ(*SAME *) KEYVAR(&KEY)
      SNDPGMMSG 'second' TOPGMQ(*SAME)
      RCVMSG MSGTYPE(*NEXT) MSGKEY(&KEY) RMV(*NO) MSG(&TEXT)
      SHOW &TEXT
      RMVMSG MSGKEY(&KEY)
      RCVMSG MSGKEY(&KEY)
      MONMSG CPF2410 EXEC(SHOW 'gone')
      RTVMSG CPF9898 QCPFMSG MSGDTA('done') MSG(&TEXT)
      SHOW &TEXT`;
    expect(await shown(body)).toEqual(["second", "gone", "done."]);
  });

  test("SNDUSRMSG asks until the reply is valid, and else takes the default", async () => {
    const source = "PGM &R\nDCL &R *CHAR 1\nSNDUSRMSG 'Go on?' VALUES(Y N) DFT(N) MSGRPY(&R)";
    const system = await createSystem({ sources: { "ask.clp": source } });
    const replies = ["what", "y"];
    expect(await system.call("ASK", [], { reply: () => replies.shift() })).toMatchObject({
      params: { R: "Y" },
      output: ["Go on?", "Go on?"],
    });
    expect((await system.call("ASK")).params).toEqual({ R: "N" });
  });

  test("TypeScript answers an inquiry on a named queue", async () => {
    const source =
      "PGM &R\nDCL &R *CHAR 5\nSNDUSRMSG 'Tape?' TOMSGQ(*SYSOPR) MSGRPY(&R) TRNTBL(*NONE)\nSNDMSG 'thanks' TOMSGQ(QSYSOPR)";
    const system = await createSystem({ sources: { "ask.clp": source } });
    const operator = new MessageQueue(system, "/QSYS.LIB/QSYSOPR.MSGQ");
    const calling = system.call("ASK");
    const inquiry = await operator.receive({ wait: -1 });
    expect(inquiry).toMatchObject({ type: "*INQ", text: "Tape?" });
    await inquiry.reply("ready");
    expect((await calling).params).toEqual({ R: "ready" });
    expect(await operator.receive()).toMatchObject({ type: "*INFO", text: "thanks" });
  });
});

describe("commands from CMD source", () => {
  const definition = `/* CRTCMD CMD(PICK) PGM(*LIBL/PICKC) */
    CMD PROMPT('Pick')
    PARM KWD(FILE) TYPE(Q1) MIN(1) SNGVAL((*NONE NO))
    PARM KWD(COPIES) TYPE(*DEC) LEN(3) DFT(*MAX) SPCVAL((*MAX -1)) RANGE(1 99)
    PARM KWD(CODES) TYPE(*CHAR) LEN(1) MAX(3) RSTD(*YES) VALUES(A B C)
    PARM KWD(PAIRS) TYPE(E1) MAX(2)
    PARM KWD(NOTE) TYPE(*CHAR) LEN(4) VARY(*YES) CASE(*MIXED)
    PARM KWD(WHEN) TYPE(*DATE)
    PARM KWD(HIDDEN) TYPE(*INT2) CONSTANT(5)
    DEP CTL(NOTE) PARM((&COPIES *GT 0))
Q1: QUAL TYPE(*NAME) LEN(10)
    QUAL TYPE(*NAME) DFT(*LIBL) SPCVAL((*LIBL))
E1: ELEM TYPE(*CHAR) LEN(1)
    ELEM TYPE(*INT2) DFT(9)`;

  async function picking(text) {
    const calls = [];
    const system = await createSystem({
      sources: { "pick.cmd": definition },
      programs: { PICKC: (args) => void calls.push(args) },
    });
    return system.command(text).then(
      () => calls[0],
      ({ jobLog }) => jobLog[0].id,
    );
  }

  test("the program gets qualified names, lists and defaults in IBM's layouts", async () => {
    expect(await picking("PICK lib/it 2 (A C) ((X 1) (Y)) Hi 02/29/24")).toEqual([
      "IT        LIB",
      "2",
      "\0\x02AC",
      // The count, where each inner list lies, and then those lists from the last to the first.
      // As text in CCSID 37, the bytes 6 and 9 are U+0086 and U+008D.
      "\0\x02\0\x0b\0\x86\0\x02Y\0\x8d\0\x02X\0\x01",
      "Hi",
      "1240229",
      5,
    ]);
    expect(await picking("PICK *NONE")).toEqual(["NO", "-1", "\0\0", "\0\0", "", "0000000", 5]);
  });

  test.each([
    ["PICK", "CPD0071"],
    ["PICK X 100", "CPD0085"],
    ["PICK X CODES(D)", "CPD0084"],
    ["PICK 1X", "CPD0078"],
    ["PICK X 1 NOTE(longer)", "CPD0074"],
    ["PICK X HIDDEN(1)", "CPD0043"],
    ["PICK X NOTE(a)", "CPD0150"],
  ])("%s gives %s", async (text, id) => {
    expect(await picking(text)).toBe(id);
  });

  test("a return value comes back to a CL variable", async () => {
    const sources = {
      "twice.cmd": "CMD\nPARM N *DEC (5 1)\nPARM RESULT *DEC (7 1) RTNVAL(*YES)",
      "twice.clle": "PGM (&N &R)\nDCL &N *DEC (5 1)\nDCL &R *DEC (7 1)\nCHGVAR &R (&N * 2)",
    };
    expect(await shown("DCL &R *DEC (7 1) 1\nTWICE (&R + 1.5) &R\nSHOW &R", { sources })).toEqual([
      "5.0",
    ]);
  });
});
