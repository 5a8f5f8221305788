import fc from "fast-check";
import { expect, test } from "vitest";
import { form, hexOf, site } from "./site.ts";

/** Parses with the flags of the header X-Flags, and shows the result or the error. */
const PARSE = `Parse(env('HTTP_X_FLAGS'): 'CGII0100': buffer: 2000: length: error);
  if error.available > 0; plain(error.id); else; plain(%subst(buffer: 1: length)); endif;`;

test("QtmhGetEnv leaves a short receiver alone, and writes no padding", async () => {
  const { text } = await site({
    get: `dcl-s short char(5) inz('.....'); dcl-s needed int(10);
      GetEnv(short: 2: needed: 'REQUEST_METHOD': 14: *omit);
      plain(short + %char(needed));
      GetEnv(short: 5: needed: 'REQUEST_METHOD': 14: *omit); put(short);
      GetEnv(short: 5: needed: 'UNSET': 5: *omit); put(%char(needed));
      GetEnv(short: -1: needed: 'UNSET': 5: error); put(error.id);
      PutEnv('nothing': 7: error); put(error.id);
      WriteOutput(%addr(short): 0: error); put(error.id);
      WriteOutput(*null: 1: error); put(error.id);`,
  });
  expect(await text("/cgi-bin/get")).toBe(".....3GET..0CPF3C19CPF3021CPF3C17CPF24B4");
});

test.each([
  [false, "abab"],
  [true, "abcd"],
])("QtmhRdStin with sequentialReads %s", async (sequentialReads, expected) => {
  const read = `ReadInput(buffer: 2: length: *omit); plain(%subst(buffer: 1: length));
    ReadInput(buffer: 2: length: *omit); put(%subst(buffer: 1: length));`;
  const { text } = await site({ read }, { sequentialReads });
  expect(await text("/cgi-bin/read", form("abcde"))).toBe(expected);
  expect(await text("/cgi-bin/read")).toBe("");
});

test("the flags of QzhbCgiParse", async () => {
  const { text } = await site({ parse: PARSE });
  const query = "a=1&b=x+y&a=2%263";
  for (const [flags, expected] of [
    ["-value a", "1\n2&3"],
    ["-v a -s ;", "1;2&3"],
    ["-2 -value a", "2&3"],
    ["-count -value a", "2"],
    ["-c -v none", "0"],
    ["-count -form", "2"],
    ["-1 -form", "1,2&3"],
    ["-form -prefix F", "Fa=1,2&3\nFb=x y"],
    ["-init", query],
    ["-keywords -count", "2"],
    ["-form -again 1", "CPF3C17"],
    ["-Form", "CPF3C17"],
    ["-value", "CPF3C17"],
  ]) {
    const headers = { "x-flags": flags };
    expect(await text(`/cgi-bin/parse?${query}`, { headers }), flags).toBe(expected);
    const post = { method: "POST", body: Buffer.from(query), headers };
    expect(await text("/cgi-bin/parse", post), flags).toBe(expected);
  }
});

test("a body can be parsed once", async () => {
  const twice = `Parse('-POST': 'CGII0100': buffer: 2000: length: *omit);
    Parse('-POST': 'CGII0100': buffer: 2000: length: error); plain(env('FORM_a') + error.id);`;
  expect(await (await site({ twice })).text("/cgi-bin/twice", form("a=1"))).toBe("1CPF3C17");
});

test("in BINARY mode values stay as sent, unless -Fsccsid is given", async () => {
  const parse = PARSE.replace("%subst(buffer: 1: length)", "hex(%subst(buffer: 1: length))");
  const { text } = await site({ parse }, { mode: "BINARY" });
  const value = (flags) => text("/cgi-bin/parse?a=A%C3%A9", { headers: { "x-flags": flags } });
  expect(await value("-v a")).toBe("41C3A9");
  expect(await value("-v a -F 37 -N 1208")).toBe("C151");
  expect(await value("-v a -F 1")).toBe("C166B4");
});

test.each(["MIXED", "EBCDIC"])("values agree with URLSearchParams in %s mode", async (mode) => {
  const parse = PARSE.replace("env('HTTP_X_FLAGS')", "'-value v'");
  const { text } = await site({ parse }, { mode, netCcsid: 1208 });
  const unit = fc.constantFrom(..."ab &=+%?#/éÿ[]!|\"'<");
  const property = fc.asyncProperty(fc.string({ unit }), async (v) => {
    const query = String(new URLSearchParams({ u: `${v}x`, v }));
    expect(await text(`/cgi-bin/parse?${query}`)).toBe(v);
    expect(await text("/cgi-bin/parse", form(query))).toBe(v);
  });
  await fc.assert(property, { seed: 12, numRuns: 40 });
});

test("CGII0200 gives whole entries, and a handle for the rest", async () => {
  const list = `put('Content-Type: application/octet-stream' + NL + NL);
    Parse('-POST': 'CGII0200': buffer: 60: length: *omit); put(%subst(buffer: 1: length));
    Parse('-POST -again ' + %subst(buffer: 9: 20): 'CGII0200': buffer: 60: length: *omit);
    put(%subst(buffer: 1: length));`;
  const response = await (await site({ list })).get("/cgi-bin/list", form("A=12&B=345678"));
  const first = `00000034 00000048 ${"F0".repeat(19)}F1 00000024 00000001
    00000010 00000001 C1 00000002 F1F2 00`;
  const second = `00000038 00000038 ${"40".repeat(20)} 00000024 00000001
    00000014 00000001 C2 00000006 F3F4F5F6F7F8 00`;
  expect(await hexOf(response)).toBe((first + second).replace(/\s/g, ""));
});

const ORDER = `     A          R REC
     A            NAME           5A
     A            PRICE          5P 2
     A            COUNT          3S 0
     A            DUE             L
     A            AT              T
     A            RATE           5F 2
     A            BIN            4B 0
`;
const CONVERT = `dcl-ds order extname('ORDER') qualified end-ds; dcl-s code int(10);
  ConvertToRecord(env('HTTP_X_FILE'): '/x?' + env('QUERY_STRING'): 500: order: %size(order): length: code: error);
  if error.available > 0; plain(error.id); elseif code < -4; plain(%char(code)); else;
  plain(%char(code) + '|' + order.name + '|' + %char(order.price) + '|' + %char(order.count) + '|'
    + %char(order.due) + '|' + %char(order.at) + '|' + %char(%dech(order.rate: 3: 1)) + '|' + %char(order.bin));
  endif;`;

test("QtmhCvtDB fills a record, and says what did not match", async () => {
  const serve = (mode) => site({ convert: CONVERT }, { mode }, { sources: { "order.pf": ORDER } });
  const { text } = await serve("EBCDIC");
  const convert = (query, file = "ORDER     *LIBL") =>
    text(`/cgi-bin/convert?${query}`, { headers: { "x-file": file } });
  const all = "name=A%2Cb&Price=-12.5&count=7&due=2026-02-03&at=09%3A30&rate=1.5&bin=99";
  const filled = "A,b  |-12.50|7|2026-02-03|09.30.00|1.5|99";
  const rest = "|.00|0|0001-01-01|00.00.00|.0|0";
  expect(await convert(all)).toBe(`0|${filled}`);
  expect(await convert("name=x")).toBe(`-1|x    ${rest}`);
  expect(await convert(`${all}&more=1`)).toBe(`-2|${filled}`);
  expect(await convert("more=1")).toBe(`-3|     ${rest}`);
  for (const bad of ["price=x", "count=1000", "due=2026-02-30", "rate=x"])
    expect(await convert(bad), bad).toBe(`-4|     ${rest}`);
  expect(await convert("name=toolong")).toBe(`-4|toolo${rest}`);
  expect(await convert(all, "MISSING   QGPL")).toBe("CPF9812");
  expect(await convert(all, "MISSING   NOLIB")).toBe("CPF9810");
  expect(await (await serve("BINARY")).text("/cgi-bin/convert")).toBe("-6");
});

test("QtmhCvtDB gives -5 outside the server", async () => {
  const { system } = await site({
    alone: `dcl-s code int(10);
      ConvertToRecord('X': 'a=1': 3: buffer: 9: length: code: *omit); dsply %char(code);`,
  });
  expect((await system.call("ALONE")).output).toEqual(["-5"]);
});

test("QzhbCgiUtils writes a whole head, and takes no new line in a value", async () => {
  const { get, text } = await site({
    head: `Headers('-status 404 -reason (Not here) -ct text/html -charset 37 -cl fr -nodate -noel'
      + ' -extra X-One: two words': *omit); put('X-Two: 2' + NL + NL + 'body');`,
    split: "Headers('-ct -uri a' + NL + 'X-Other: 1': error); plain(error.id);",
  });
  const response = await get("/cgi-bin/head");
  expect([response.status, response.statusText, await response.text()]).toEqual([
    404,
    "Not here",
    "body",
  ]);
  expect(Object.fromEntries(response.headers)).toEqual({
    "content-type": "text/html; charset=iso-8859-1",
    "content-language": "fr",
    "x-one": "two words",
    "x-two": "2",
  });
  expect(await text("/cgi-bin/split")).toBe("CPF3C17");
});
