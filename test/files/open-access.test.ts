// Open Access. Expected values follow IBM's guide "Rational Open Access: RPG Edition": the operation
// numbers, the subfields of QrnOpenAccess_T, and what each result does to the program.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { jsonHandler } from "../../playground/examples/open-access/json.ts";
import { createSystem } from "../../sdk/index.ts";
import { dds, ITEMS } from "./dds.ts";
import { shown, systemWith } from "./system.ts";

const sources = {
  "items.pf": ITEMS,
  "mixed.pf": dds("R MIX; NOTE 5A VARLEN ALWNULL; DAY -L DATFMT(*EUR); RATE 5P2; N 4B0"),
  "two.lf": dds("R ITEM PFILE(ITEMS); R MIX PFILE(MIXED)"),
  "ask.dspf": `${dds(". INDARA; . CF03(03); R PROMPT")}\n     A  40        ANSWER         3A  B  2  2`,
};

/** A program whose files have the procedure HANDLE, with this body, as their handler. */
function handledBy(body, main, options = {}) {
  const head = `/copy QOAR/QRPGLESRC,QRNOPENACC
    dcl-ds names likeds(QrnNamesValues_T) based(namesAt); dcl-s bytes char(99) based(at); dcl-s i int(5);`;
  const handler = `dcl-proc handle; dcl-pi *n; io likeds(QrnOpenAccess_T); end-pi; ${body} end-proc;`;
  return shown([`ctl-opt alwnull(*usrctl);\n${head}\n${main}`, handler], { sources, ...options });
}

describe("a handler in RPG", () => {
  test("hears of every operation, implicit ones too, by its number", async () => {
    const output = await handledBy(
      "dsply (%char(io.rpgOperation)); io.found = *on; at = io.inputBuffer; if at <> *null; %subst(bytes:1:19) = '00001' + '          ' + x'0000000F'; endif;",
      `dcl-f items keyed usage(*delete:*output) handler(handle);
       setll *start items; setll *end items; read items; reade 1 items; readp items; readpe 1 items;
       chain 1 items; update item; setgt 1 items; setll 1 items; unlock items; write item; delete 1 items;
       feod items; read items; delete items; reade *key items; readpe *key items;`,
    );
    expect(output.join(" ")).toBe("1 2 3 4 6 7 8 9 14 11 12 13 15 16 17 4 19 20 21 18");
  });

  test("buffer mode: names, keys, records, the user area and feedback", async () => {
    const output = await handledBy(
      `select; when io.rpgOperation = QrnOperation_OPEN;
         dsply (io.parameterFormat + io.externalFile + io.externalMember + io.keyedFile + io.externallyDescribed);
         at = io.userArea; %subst(bytes:1:2) = 'in'; io.stateInfo = at;
       when io.rpgOperation = QrnOperation_CHAIN;
         at = io.key; dsply (io.recordName + %subst(bytes:1:io.keyLen) + %char(io.numKeys) + io.inputWithLock);
         dsply (%char(io.outputBuffer = *null) + %char(io.namesValues = *null) + %char(io.inputBufferLen));
         at = io.inputBuffer; %subst(bytes:1:19) = '00042WASHER    ' + x'0000125F';
         io.found = *on; io.rrn = 9; io.deviceFeedback = io.stateInfo; io.deviceFeedbackLen = 2;
       when io.rpgOperation = QrnOperation_UPDATE; io.rpgStatus = 1021; endsl;`,
      `dcl-f items keyed usage(*update) handler(%paddr(handle):area) extfile('LIB/OTHER') recno(rrn) infds(info);
       dcl-ds area len(4) end-ds; dcl-s rrn packed(3); dcl-ds info; own char(10) pos(83); device char(3) pos(367); end-ds;
       chain 42 items; dsply (name + %char(price) + %char(rrn) + area + own + device);
       update(e) item; dsply (%char(%status));`,
    );
    expect(output).toEqual([
      "ROIO0100OTHER     LIB       *FIRST    11",
      "ITEM      0004211",
      "1119",
      "WASHER    1.259in            in",
      "1021",
    ]);
  });

  const LIST = `namesAt = io.namesValues; io.useNamesValues = *on;
    if namesAt <> *null and io.rpgOperation <> QrnOperation_READ; for i = 1 to names.num; at = names.field(i).value;
      dsply (%trim(names.field(i).externalName) + ' ' + %char(names.field(i).dataType) + ' ' +
        names.field(i).hasNullValue + names.field(i).input + ' ' + %subst(bytes:1:names.field(i).valueLenBytes));
    endfor; endif;`;
  const giving = (index, text) =>
    `at = names.field(${index}).value; %subst(bytes:1:${text.length}) = '${text}'; names.field(${index}).valueLenBytes = ${text.length};`;

  test("name-value mode gives text as %CHAR does, and parses it back", async () => {
    const output = await handledBy(
      `${LIST} if io.rpgOperation = QrnOperation_READ; names.field(1).hasNullValue = *on;
        ${giving(2, "24.12.2026")} ${giving(3, "1.239-")} ${giving(4, " 12")} endif;`,
      `dcl-f mixed usage(*input:*output) handler(handle);
       note = 'ab'; day = d'2026-01-31'; rate = -0.5; n = 7; write mix;
       read mixed; dsply (%nullind(note) + %char(day:*iso) + %char(rate) + ' ' + %char(n));`,
    );
    expect(output).toEqual([
      "NOTE 2 01 ab",
      "DAY 12 01 31.01.2026",
      "RATE 8 01 -.50",
      "N 8 01 7",
      "12026-12-24-1.23 12",
    ]);
  });

  test("a read of several formats falls back to buffers, and the handler names the format", async () => {
    const output = await handledBy(
      `io.useNamesValues = *on; if io.rpgOperation = QrnOperation_READ;
        dsply ('[' + io.recordName + ']' + %char(io.namesValues = *null)); i += 1;
        at = io.inputBuffer; %subst(bytes:1:19) = '00042WASHER    ' + x'0000125F';
        if i = 1; io.recordName = 'ITEM'; endif; endif;`,
      "dcl-f two handler(handle); read two; dsply name; read(e) two; dsply (%char(%status));",
    );
    expect(output).toEqual(["[          ]1", "WASHER", "[          ]1", "1299"]);
  });

  test("a display: indicators among the names, function keys and their statuses", async () => {
    const output = await handledBy(
      `${LIST} if io.rpgOperation = QrnOperation_EXFMT; ${giving(1, "1")} ${giving(3, "no")} io.functionKey = key; endif;`,
      `dcl-f ask workstn handler(handle); dcl-s key uns(3) inz(3);
       *in40 = *on; answer = 'yes'; exfmt prompt; dsply (answer + *in03 + *inkc + *inkd);
       for-each key in %list(122:99); exfmt(e) prompt; dsply ('status ' + %char(%status)); endfor;`,
    );
    expect(output.slice(0, 4)).toEqual(["*IN03 7 01", "*IN40 7 00 1", "ANSWER 1 01 yes", "no 110"]);
    expect(output.filter((line) => line.startsWith("status"))).toEqual([
      "status 1122",
      "status 1299",
    ]);
  });

  test("a printer: overflow sets the indicator", async () => {
    const output = await handledBy(
      "io.printerOverflow = io.rpgOperation = QrnOperation_WRITE and io.prtctl <> *null and io.formLen = 20;",
      "dcl-f out printer(5) handler(handle) oflind(full) formlen(20) formofl(18); dcl-ds row len(5) end-ds; write out row; dsply full;",
    );
    expect(output).toEqual(["1"]);
  });

  test("a name is resolved at each open", async () => {
    const body = (text) =>
      `/copy QRNOPENACC\n dcl-pi *n; io likeds(QrnOpenAccess_T); end-pi; if io.rpgOperation = 1; dsply '${text}'; endif;`;
    const more = {
      "plain.rpgle": `**FREE\n${body("program")} return;`,
      "service.rpgle": `**FREE\nctl-opt nomain; dcl-proc one export;\n${body("procedure").replace("*n;", "*n extproc('hdlOne');")} end-proc;`,
    };
    const main = `dcl-f items handler(which) usropn; dcl-s which varchar(40);
      for-each which in %list('PLAIN':'MYLIB/SERVICE(hdlOne)':'SERVICE(HDLONE)':'');
        open(e) items; dsply (%char(%status)); close items; endfor;`;
    expect(await shown(main, { sources: { ...sources, ...more } })).toEqual([
      "program",
      "0",
      "procedure",
      "0",
      "1217",
      "1217",
    ]);
  });

  test("a file that is left open is closed before its handler's storage goes", async () => {
    const handler = `**FREE\nctl-opt actgrp('OTHER');\n/copy QRNOPENACC
      dcl-pi *n; io likeds(QrnOpenAccess_T); end-pi; dcl-s kept char(4) based(at);
      if io.rpgOperation = QrnOperation_OPEN; at = %alloc(4); kept = 'kept'; else; dsply kept; endif; return;`;
    const main = "dcl-f items handler('HANDLER'); return;";
    expect(await shown(main, { sources: { ...sources, "handler.rpgle": handler } })).toEqual([
      "kept",
    ]);
  });

  test("a handler that fails gives status 1299", async () => {
    const main = "dcl-f items handler(handle); read(e) items; dsply (%char(%status));";
    expect(await handledBy("if io.rpgOperation = 4; i = 1 / i; endif;", main)).toEqual(["1299"]);
  });
});

describe("a handler in TypeScript", () => {
  test("gets values and bytes, may wait, and may change the user area", async () => {
    const heard = [];
    const own = async (file) => {
      heard.push(file.formats[0].fields[2].type, file.userArea);
      file.userArea = { calls: 5 };
      return {
        async perform({ operation, key, keyBytes, row, record }) {
          await new Promise((resolve) => setTimeout(resolve));
          heard.push([operation, key ?? row, (keyBytes ?? record)?.length]);
          if (operation === "READ") throw new Error("no network");
          return key?.[0] === "7" ? { row: { itemno: 7, price: "2.5" } } : undefined;
        },
        close: (failed) => void heard.push(failed),
      };
    };
    const main = `dcl-f items keyed usage(*update) handler('LIB/SRV(own)':area); dcl-ds area; calls int(10) inz(1); end-ds;
      chain 8 items; dsply (%char(%found)); chain 7 items; name = 'x'; update item; dsply (%char(calls));
      read(e) items; dsply (%char(%status));`;
    expect(await shown(main, { sources, handlers: { own } })).toEqual(["0", "5", "1299"]);
    expect(heard).toEqual([
      "PACKED(7:2)",
      { calls: 1 },
      ["CHAIN", ["8"], 5],
      ["CHAIN", ["7"], 5],
      ["UPDATE", { ITEMNO: "7", NAME: "x", PRICE: "2.50" }, 19],
      ["READ", undefined, undefined],
      false,
    ]);
  });

  test.each([
    [{ row: { price: "x" } }, "'x' is not a number"],
    [{ row: { prize: 1 } }, "a field prize, which ITEM does not have"],
    [{ record: new Uint8Array(3) }, "3 bytes for a record of 19"],
  ])("%o is refused", async (result, wanted) => {
    const handlers = { H: () => ({ perform: () => result }) };
    await expect(
      shown("dcl-f items handler('H'); read items;", { sources, handlers }),
    ).rejects.toThrow(wanted);
  });

  test("one that never answers can be cancelled", async () => {
    const stop = new AbortController();
    const handlers = { H: () => ({ perform: () => new Promise(() => stop.abort()) }) };
    const system = await systemWith({
      sources,
      handlers,
      programs: { test: "dcl-f items handler('H'); read(e) items;" },
    });
    await expect(system.call("TEST", {}, { signal: stop.signal })).rejects.toMatchObject({
      code: "ABORTED",
    });
  });
});

test("the CSV and JSON examples", async () => {
  const folder = new URL("../../playground/examples/open-access/", import.meta.url);
  const members = ["parts.pf", "csv.rpgle", "reprice.rpgle"].map((name) => [
    name,
    readFileSync(new URL(name, folder)),
  ]);
  const documents = new Map([["parts.json", '[{"PARTNO": 7, "NAME": "=Bolt", "PRICE": "0.40"}]']]);
  const JSON_ = jsonHandler({
    read: async (name) => documents.get(name),
    write: async (name, text) => void documents.set(name, text),
  });
  const system = await createSystem({
    sources: Object.fromEntries(members),
    handlers: { JSON: JSON_ },
  });
  const { params } = await system.call("REPRICE", {
    path: "parts.json",
    priceList: '7,,0.45\r\n12,"Pipe, 2""",18\r\n',
  });
  expect(params.report).toBe(`7,"'=Bolt",.45\n12,"Pipe, 2""",18.00\n`);
  expect(JSON.parse(documents.get("parts.json"))).toEqual([
    { PARTNO: "7", NAME: "=Bolt", PRICE: "0.45" },
    { PARTNO: "12", NAME: 'Pipe, 2"', PRICE: "18.00" },
  ]);
});
