// The file commands. Parameters, defaults and message ids are those of IBM's CL reference.
import { describe, expect, test } from "vitest";
import { dds, ITEMS } from "./dds.ts";
import { contents, systemWith } from "./system.ts";

const sources = {
  "items.pf": ITEMS,
  "byname.lf": dds("R ITEM PFILE(ITEMS); K NAME"),
  "short.pf": dds("R SHORTR; PRICE 5S1; NAME 2A; MORE 1A DFT('x')"),
  "days.pf": dds("R DAY; WHEN -L; NOTE 8A ALWNULL VARLEN; AMOUNT 5P2"),
};
const rows = {
  ITEMS: [
    { itemno: 2, name: "bolt", price: "12.55" },
    { itemno: 1, name: "nut" },
  ],
};
const ALL = ["1 nut 1.50", "2 bolt 12.55"];
const LIST = "dcl-f items; read items; dow not %eof; dsply name; read items; enddo;";

async function started(commands = [], options = {}) {
  const system = await systemWith({
    rows,
    programs: { list: LIST },
    ...options,
    sources: { ...sources, ...options.sources },
  });
  const job = system.createJob();
  for (const text of commands) await job.command(text);
  return { system, job };
}

describe("files and members", () => {
  test("members, logical files over them, and their descriptions", async () => {
    const { system, job } = await started([
      "CRTLIB DATA",
      "CRTPF DATA/ITEMS SRCFILE(QDDSSRC) MBR(JAN) MAXMBRS(2)",
      "ADDPFM DATA/ITEMS FEB TEXT('Second')",
      "CPYF QGPL/ITEMS DATA/ITEMS TOMBR(FEB) MBROPT(*ADD)",
      "CPYF QGPL/ITEMS DATA/ITEMS MBROPT(*ADD) NBRRCDS(1)",
      "CHGCURLIB DATA",
      "CRTLF BYNAME",
      "CRTLF JANONLY SRCMBR(BYNAME) DTAMBRS((ITEMS (JAN)))",
    ]);
    expect(await contents(system, "DATA/BYNAME")).toEqual([ALL[1], ALL[0], ALL[0]]);
    expect(await contents(system, "DATA/JANONLY")).toEqual([ALL[0]]);
    const { variables } = await job.command(
      "RTVMBRD ITEMS MBR(JAN *PRV) RTNMBR(&M) NBRCURRCD(&N) TEXT(&T)",
    );
    expect(variables).toEqual({ M: "FEB", N: "2", T: "Second" });
    await job.command("OVRDBF ITEMS MBR(*ALL)");
    expect((await job.call("LIST")).output).toEqual(["nut", "nut", "bolt"]);
    for (const [text, code] of [
      ["ADDPFM ITEMS MAR", "CPF7306"],
      ["CRTPF ITEMS", "CPF7302"],
      ["RMVM ITEMS FEB", "CPF3219"],
      ["DLTF ITEMS", "CPF3219"],
      ["DLTF NONE", "CPF2105"],
      ["CLRPFM ITEMS MAR", "CPF3141"],
      ["RTVMBRD ITEMS (JAN *NEXT)", "CPF3049"],
    ])
      await expect(job.command(text), text).rejects.toMatchObject({ code });
    await job.command("CLRPFM ITEMS FEB");
    expect(await contents(system, "DATA/BYNAME")).toEqual([ALL[0]]);
    for (const text of ["DLTF BY*", "DLTF JANONLY", "RMVM ITEMS *ALL", "DLTF ITEMS"])
      await job.command(text);
    expect((await job.command("DSPLIB DATA")).output).toEqual([]);
  });

  test("an override lasts for the call that made it, and the outer one wins", async () => {
    const cl = (body) => `PGM\n${body}\nENDPGM`;
    const more = { "inner.clle": cl("OVRDBF ITEMS TOFILE(QTEMP/ITEMS) MBR(NONE)\nCALL LIST") };
    const { job } = await started(
      ["CRTDUPOBJ ITEMS QGPL *FILE QTEMP DATA(*YES)", "CLRPFM QGPL/ITEMS", "RMVLIBLE QTEMP"],
      { sources: more },
    );
    await expect(job.call("INNER")).rejects.toThrow("no member NONE");
    expect((await job.call("LIST")).output).toEqual([]);
    await job.command("OVRDBF ITEMS MBR(*FIRST)");
    expect((await job.call("INNER")).output).toEqual(["bolt", "nut"]);
    await job.command("DLTOVR ITEMS");
    await expect(job.command("DLTOVR ITEMS")).rejects.toMatchObject({ code: "CPF9841" });
  });

  test("CHGPF keeps the records, refuses to lose a field, and old programs get a level check", async () => {
    const longer = dds("R ITEM; ITEMNO 5S0; NAME 10A; PRICE 7P2; STOCK 3P0 DFT(9); K ITEMNO");
    const { system, job } = await started(
      ["CALL LIST", "CHGPF ITEMS SRCFILE(QDDSSRC) SRCMBR(LONGER)"],
      { sources: { "longer.pf": longer } },
    );
    expect(await contents(system, "ITEMS")).toEqual(ALL.map((row) => `${row} 9`));
    await expect(job.command("CHGPF ITEMS SRCFILE(QDDSSRC)")).rejects.toThrow(
      "STOCK would be lost",
    );
    await expect(job.call("LIST")).rejects.toMatchObject({ code: "CPF4131" });
    await job.command("OVRDBF ITEMS LVLCHK(*NO)");
    expect((await job.call("LIST")).output).toEqual(["bolt", "nut"]);
  });
});

describe("CPYF", () => {
  test.each([
    ["ITEMS QGPL/COPY CRTFILE(*YES)", "COPY", ALL],
    ["ITEMS QGPL/COPY CRTFILE(*YES) FROMRCD(2)", "COPY", [ALL[0]]],
    [
      "ITEMS QGPL/COPY CRTFILE(*YES) INCREL((*IF PRICE *GT 2) (*AND NAME *NE 'x') (*OR ITEMNO *EQ 9))",
      "COPY",
      [ALL[1]],
    ],
    ["ITEMS QGPL/COPY CRTFILE(*YES) INCCHAR(NAME 2 *EQ 'ut')", "COPY", [ALL[0]]],
    ["BYNAME SHORT MBROPT(*REPLACE) FMTOPT(*MAP *DROP)", "SHORT", ["12.5 bo x", "1.5 nu x"]],
  ])("%s", async (text, file, wanted) => {
    expect(await contents((await started([`CPYF ${text}`])).system, file)).toEqual(wanted);
  });

  test("a copy that fails changes nothing, unless ERRLVL allows it", async () => {
    const { system, job } = await started(["CPYF ITEMS QGPL/COPY CRTFILE(*YES)"]);
    await system.file("COPY").delete([1]);
    await system.file("COPY").update([2], { name: "mine" });
    await expect(job.command("CPYF ITEMS COPY MBROPT(*ADD)")).rejects.toThrow(
      /CPF2817.*record 1: COPY already has/,
    );
    await expect(job.command("CPYF ITEMS SHORT MBROPT(*ADD)")).rejects.toThrow(
      "needs FMTOPT(*DROP)",
    );
    await expect(job.command("CPYF SHORT COPY MBROPT(*REPLACE) FMTOPT(*NOCHK)")).rejects.toThrow(
      "is empty",
    );
    expect(await contents(system, "COPY")).toEqual(["2 mine 12.55"]);
    await job.command("CPYF ITEMS COPY MBROPT(*ADD) ERRLVL(1)");
    expect(await contents(system, "COPY")).toEqual([ALL[0], "2 mine 12.55"]);
    await job.command("CPYF ITEMS COPY MBROPT(*UPDADD)");
    expect(await contents(system, "COPY")).toEqual(ALL);
  });
});

describe("delimited text", () => {
  const CSV = 'WHEN,NOTE,AMOUNT\n2026-01-31,"é, ""b""",1.5\n2026-02-01,,-2\n';
  const DAYS = ['2026-01-31 é, "b" 1.50', "2026-02-01 null -2.00"];
  const LOAD = "CPYFRMIMPF FROMSTMF('days.csv') TOFILE(DAYS) MBROPT(*REPLACE) RMVCOLNAM(*YES)";
  const loading = async (content, more = "") =>
    contents((await started([LOAD + more], { sources: { "days.csv": content } })).system, "DAYS");

  test.each([
    ["UTF-8", Buffer.from(CSV)],
    ["CRLF and a BOM", Buffer.from(`\ufeff${CSV.replaceAll("\n", "\r\n")}\r\n`)],
    ["Latin-1 and Ctrl-Z", Buffer.from(`${CSV}\x1a`, "latin1")],
    [
      "decomposed accents, exponents and an empty row",
      `${CSV.normalize("NFD").replace("1.5", "15E-1").replace(",-2", ",-0.02e2")},,\n`,
    ],
    ["columns in another order", 'amount,when,note\n1.5,2026-01-31,"é, ""b"""\n2-,2026-02-01,\n'],
    ["UTF-16", Buffer.from(`\ufeff${CSV.trimEnd()}`, "utf16le")],
  ])("%s", async (_, content) => expect(await loading(content)).toEqual(DAYS));

  test("another delimiter, or an empty file, is named as the cause", async () => {
    await expect(loading("WHEN;NOTE;AMOUNT\n2026-01-31;a,b;1")).rejects.toThrow("is FLDDLM right?");
    await expect(loading("\n")).rejects.toThrow("nothing was replaced");
  });

  test("other delimiters and formats", async () => {
    const options = " FLDDLM(';') DECPNT(*COMMA) DATFMT(*EUR) RPLNULLVAL(*FLDDFT)";
    expect(await loading("x\n31.01.2026;a;1,5\n01.02.2026;b;", options)).toEqual([
      "2026-01-31 a 1.50",
      "2026-02-01 b 0.00",
    ]);
  });

  test.each([
    ["2026-02-30,a,1", "line 4: WHEN"],
    ["2026-02-03,a,1.234", "line 4: AMOUNT"],
    ["2026-02-03,far too long,1", "line 4: NOTE"],
    ['2026-02-03,"open,1', "line 4: a string does not end"],
    ["2026-02-03;a;1", "is FLDDLM right?"],
    ["2026-02-03,a", "AMOUNT cannot be null"],
  ])("%s is refused, and the old records stay", async (line, wanted) => {
    const { system, job } = await started([], {
      sources: { "days.csv": CSV + line },
      rows: { DAYS: [{ when: "2000-01-01" }] },
    });
    await expect(job.command(LOAD)).rejects.toThrow(wanted);
    expect(await contents(system, "DAYS")).toEqual(["2000-01-01 null 0.00"]);
  });

  test("what is written reads back, and a formula stays text", async () => {
    const { system, job } = await started([LOAD, "CRTPF QTEMP/TEXT RCDLEN(40)"], {
      sources: { "days.csv": `${CSV}2026-02-02,=1+1,0` },
    });
    await job.command("CPYTOIMPF DAYS TOFILE(QTEMP/TEXT)");
    await job.command("CPYFRMIMPF FROMFILE(QTEMP/TEXT) TOFILE(DAYS)");
    const three = [...DAYS, "2026-02-02 =1+1 0.00"];
    expect(await contents(system, "DAYS")).toEqual([...three, ...three]);
    const chunks = [];
    const files = {
      "/out.csv": {
        write: () => ({ write: (bytes) => void chunks.push(bytes), close() {}, abort() {} }),
      },
    };
    await job.command(
      "CPYTOIMPF DAYS TOSTMF('/out.csv') RCDDLM(*LF) ADDCOLNAM(*SYS)",
      {},
      { files },
    );
    expect(String(Buffer.concat(chunks)).split("\n").slice(0, 4)).toEqual([
      "WHEN,NOTE,AMOUNT",
      '2026-01-31,"é, ""b""",1.50',
      "2026-02-01,,-2.00",
      `2026-02-02,"'=1+1",0.00`,
    ]);
  });
});
