import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { ScreenDriver } from "../../sdk/system/screens/index.ts";
import { dds } from "../screens/dds.ts";

const sources = {
  "report.prtf": dds(
    "R HEAD SKIPB(2)\n- 1 'head'\nR ROW SPACEB(2)\nN 1S0 O - 1\nR FOOT SKIPB(9)\n- 1 'foot'",
  ),
  "list.rpgle": `**free
    dcl-f report printer oflind(*in90);
    write head; for n = 1 to 2; write row; dsply *in90; endfor; write foot; write head; *inlr = *on;`,
  "english.dspf": dds("R HELLO\n1 2 'Hello'"),
  "french.dspf": dds("R HELLO\n1 2 'Bonjour'"),
  "other.dspf": dds("R HELLO\nX 2 O 1 2"),
  "greet.rpgle": "**free\ndcl-f english workstn; exfmt hello; *inlr = *on;",
};

async function jobAfter(...commands: string[]) {
  const system = await createSystem({ sources });
  const job = system.createJob();
  for (const text of commands) await job.command(text);
  return { system, job };
}

test("an override wins over CRTPRTF, keyword by keyword", async () => {
  const { job } = await jobAfter(
    "CRTPRTF REPORT QDDSSRC PAGESIZE(20 80) OVRFLW(10) CPI(15)",
    "OVRPRTF REPORT OVRFLW(5) SPLFNAME(DAILY)",
  );
  const { spooled, output } = await job.call("LIST");
  expect(spooled).toMatchObject([{ name: "DAILY", pageLength: 20, pageWidth: 80 }]);
  expect(output).toEqual(["0", "1"]);
});

test.each([
  ["*NONE", ["head", "1", "2", "foot", "head"]],
  ["*FCFC", ["1", " head", "01", "02", "-foot", "1", " head"]],
  ["*PRTCTL", ["002 head", "   21", "   22", "   3foot", "002 head"]],
])("CPYSPLF CTLCHAR(%s)", async (control, expected) => {
  const { system } = await jobAfter(
    "CALL LIST",
    "CRTPF LINES RCDLEN(20)",
    `CPYSPLF REPORT LINES CTLCHAR(${control})`,
  );
  expect((await system.file("LINES").read()).flatMap(Object.values)).toEqual(expected);
});

test("a held file is handed over when the job ends, unless it has been deleted", async () => {
  const { job } = await jobAfter("OVRPRTF REPORT HOLD(*YES)");
  const numbers = [];
  for (const _ of [1, 2])
    await job.call("LIST", {}, { onSpool: ({ number }) => void numbers.push(number) });
  await expect(job.command("DLTSPLF REPORT")).rejects.toMatchObject({ code: "CPF3340" });
  await expect(job.command("DLTSPLF OTHER")).rejects.toMatchObject({ code: "CPF3303" });
  await job.command(
    "DLTSPLF REPORT SPLNBR(*LAST)",
    {},
    { onSpool: ({ number }) => void numbers.push(number) },
  );
  expect(numbers).toEqual([]);
  await job.end();
  expect(numbers).toEqual([1]);
});

test("OVRDSPF sends a program to another file, whose formats must have the same fields", async () => {
  const { job } = await jobAfter(
    "CRTDSPF QTEMP/BONJOUR QDDSSRC FRENCH RSTDSP(*YES)",
    "OVRDSPF ENGLISH BONJOUR",
  );
  const user = await ScreenDriver.start(job, "GREET");
  expect(user.text).toBe(" Bonjour");
  await user.press("Enter");
  await job.command("OVRDSPF ENGLISH OTHER");
  await expect(job.call("GREET")).rejects.toThrow("has changed since the program was compiled");
  await expect(job.command("CRTDSPF NONE QDDSSRC")).rejects.toMatchObject({ code: "CPF7302" });
});

test("TOSTMF writes text or PDF", async () => {
  const written = {};
  const writerFor = (name) => ({
    write: () => ({
      write: (bytes) =>
        void Object.assign(written, { [name]: Buffer.from(bytes).toString("latin1") }),
      close() {},
      abort() {},
    }),
  });
  const files = { "/a.txt": writerFor("text"), "/b.pdf": writerFor("pdf") };
  const job = (await createSystem({ sources, files })).createJob();
  await job.call("LIST");
  await job.command("CPYSPLF REPORT *TOSTMF TOSTMF('/a.txt')");
  await job.command("OVRPRTF REPORT DEVTYPE(*AFPDS) TOSTMF('/b.pdf') WSCST(*PDF)");
  expect((await job.call("LIST")).spooled).toEqual([]);
  expect(written).toEqual({
    text: "\nhead\n\n1\n\n2\n\n\nfoot\n\f\nhead\n",
    pdf: expect.stringMatching(/^%PDF/),
  });
});
