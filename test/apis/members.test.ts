// What public test frameworks expect of IBM i. RPGUnit's own tests assert these names and numbers.
import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";

const FAILING = (option) => `**FREE
ctl-opt dftactgrp(*no) ${option};
dcl-s zero int(5);
divide(); return;
dcl-proc divide; dcl-pi *n extproc('divideIt') end-pi; zero = 1 / zero; end-proc;`;

test.each([
  ["SRC.FILE/P.MBR", "option(*srcstmt)", 500],
  ["SRC.FILE/P.MBR", "", 5],
  ["p.rpgle", "option(*srcstmt)", 5],
])("%s with '%s' fails in its external name, at %i", async (path, option, statement) => {
  const system = await createSystem({ sources: { [path]: FAILING(option) } });
  const { jobLog } = await system.call("P").catch((error) => error);
  expect(jobLog[0].to).toMatchObject({ procedure: "divideIt", statement });
});

test("a comment in binder source can span lines", async () => {
  const system = await createSystem({
    sources: {
      "s.rpgle":
        "**FREE\nctl-opt nomain;\ndcl-proc one export; dcl-pi *n int(5) end-pi; return 1; end-proc;",
      "s.bnd":
        "  /*\n   * It's (all) here\n   */\nSTRPGMEXP\n/* open\nEXPORT ONE /* shut */\nENDPGMEXP",
    },
  });
  await system.command("CRTSRVPGM S");
  expect((await system.command("DSPSRVPGM S")).output.join()).toContain("ONE");
});

test("QCMDEXC passes a program's completion message on to its own caller", async () => {
  const system = await createSystem({
    sources: {
      "inner.clle": "PGM\nSNDPGMMSG MSG('All done') MSGTYPE(*COMP)\nENDPGM",
      "outer.clle": `PGM PARM(&TEXT)
        DCL &TEXT *CHAR 20
        CALL QCMDEXC ('CALL INNER' 10)
        RCVMSG MSGTYPE(*COMP) MSG(&TEXT)
        ENDPGM`,
    },
  });
  expect(Object.values((await system.call("OUTER", [""])).params)).toEqual(["All done"]);
});
