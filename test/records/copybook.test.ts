import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { encode } from "../../sdk/ccsid/index.ts";
import { copybookLayout, describeLayout, parseLayout } from "../../sdk/layouts/index.ts";
import { cobol, exported, host, roundTrips, rows, twice } from "./samples.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const offsets = ({ fields }) => fields.map(({ offset }) => offset);

describe("records that GnuCOBOL wrote", () => {
  const layout = copybookLayout(fixture("kinds.cpy"), { dialect: "gnucobol" });
  const data = fixture("kinds.hex");

  test("hold the values that kinds.cob moved to them", async () => {
    const expected = [12345.75, -987.5, 0, -0.25, 1000].map((n) => ({
      ...{ TAG: "ab", CENTS: n * 100, "RIGHT-TEXT": "ab", TRAIL: n, LEAD: n, TINY: -7 },
      SEPARATED: { "BEFORE-IT": n, "AFTER-IT": n },
      PACKS: { EVEN: n, WIDE: n },
      ...{ "BIG-END": n, "NATIVE-END": n, "SHORT-FLOAT": n, "LONG-FLOAT": n },
      EDITED: { E1: n, E2: n, E3: n, E4: n, E5: n, E6: n, E7: n, E8: n },
    }));
    expect(await rows(data, layout, { ccsid: 819 })).toEqual(expected);
  });

  test("are written back byte for byte", async () => {
    expect(await roundTrips(data, layout, { ccsid: 819 })).toEqual(twice(data));
  });
});

test.each([
  ["PIC S9(4) COMP", 2],
  ["PIC 9(5) BINARY", 4],
  ["PIC 9(10) COMPUTATIONAL-5", 8],
  ["PIC 9(6) USAGE IS PACKED-DECIMAL", 4],
  ["PIC S9(3)PP", 3],
  ["PIC 9(7) COMP-X", 3],
  ["PIC N(4)", 8],
  ["PIC G(3) DISPLAY-1", 6],
  ["PIC 99/99/9999", 10],
  ["PIC +9.9(4)E+99", 11],
  ["POINTER", 4],
  ["COMP-2 VALUE 1.5", 8],
  ["PIC X(5) VALUE 'A. B' OCCURS 3 ASCENDING KEY IS F INDEXED BY I, J", 15],
])("%s takes %i bytes", (clauses, size) => {
  expect(cobol(`05 F ${clauses}`).size).toBe(size);
});

test("COMP is packed on IBM i", () => {
  expect(cobol("05 F PIC S9(7) COMP", { dialect: "ibmi" }).fields[0].kind).toBe("packed");
});

// The rules for slack bytes in the Enterprise COBOL Language Reference, under SYNCHRONIZED.
test("SYNC puts slack bytes before an item, and after each element of a table", () => {
  const layout = cobol(`01 R. 05 A PIC X.
    05 T OCCURS 10. 10 B PIC X. 10 C PIC S9(4)V99 COMP SYNC. 10 D PIC S999 COMP SYNC. 10 E PIC X(5).
    05 G. 10 H PIC S9(18) COMP SYNC.
    05 I COMP-2 SYNC`);
  expect(offsets(layout)).toEqual([0, 1, 164, 176]);
  expect(layout.fields[1].size).toBe(16);
  expect(offsets(layout.fields[1])).toEqual([0, 3, 7, 9]);
});

test("level 01 items overlay one another, with or without REDEFINES", () => {
  const text = "01 A PIC X(4). 01 B REDEFINES A. 05 B1 PIC X(6). 01 C PIC X(2)";
  expect(cobol(text)).toMatchObject({
    size: 6,
    fields: [{ offset: 0 }, { offset: 0 }, { offset: 0 }],
  });
  expect(cobol(text, { record: "b" })).toMatchObject({ name: "B", fields: [{ name: "B1" }] });
});

test("the named children of a FILLER group are kept, and a repeated name is numbered", async () => {
  const layout = cobol("05 A PIC X. 05 FILLER. 10 B PIC X. 10 PIC X. 05 A PIC X");
  expect(await exported(host("ABCD"), layout)).toBe('{"A":"A","B":"B","A-2":"D"}\n');
  expect(await rows(host("ABCD"), layout, { filler: true })).toMatchObject([{ FILLER: "C" }]);
});

test("a level-49 pair is varying text on request", async () => {
  const layout = cobol("05 V. 49 V-LEN PIC S9(4) COMP. 49 V-TEXT PIC X(4)", { varchar: true });
  expect(await rows(`0002${host("A XY")}`, layout)).toEqual([{ V: "A " }]);
});

test("COPY brings in another member, but not itself", () => {
  const copy = (name) => ({ PART: "05 B PIC X(2).", LOOP: "COPY LOOP." })[name];
  expect(offsets(cobol("01 R. 05 A PIC X. COPY PART. 05 C PIC X", { copy }))).toEqual([0, 1, 3]);
  expect(() => cobol("COPY LOOP", { copy })).toThrow(/LOOP copies itself/);
});

describe("a copybook reads the same when saved with", () => {
  const lines = [
    "      * Größe: it's 05 NOT A FIELD.",
    "       01  ORDER.",
    "           05  ID      PIC 9(5).",
    "               88  NONE    VALUES 0, 99990 THRU 99999.",
    "           05  NAME    PIC X(10) VALUE 'A. B'.",
    "           05  TOTAL   PIC S9(7)V99",
    "                       COMP-3.",
  ];
  const each = (change) => `${lines.map(change).join("\n")}\n`;
  const text = each((line) => line);
  const numbered = (line, index) => `00${index}100${line.slice(6)}`;

  test.each([
    ["a BOM and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}\x1a`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Windows-1252", Buffer.from(text, "latin1")],
    ["EBCDIC cards", encode(lines.map((line) => line.padEnd(80)).join(""), 37)],
    ["sequence numbers", each((line, index) => `${numbered(line, index).padEnd(72)}ORDER001`)],
    ["change marks", each((line) => `CHG 01${line.slice(6)}`)],
    ["a member's number and date", each((line) => `000100240101${line}`)],
    ["lower case", text.toLowerCase()],
    ["tabs", text.replace(/^ {11}/gm, "\t").replaceAll("   PIC", "\tPIC")],
    ["no margin", each((line) => line.trim())],
    ["a margin a column short", each((line) => `${line.slice(1).padEnd(71)}00001000`)],
    ["stars a column off", text.replace("      *", "       *")],
    ["text past column 72", text.replace("V99\n", `V99${" ".repeat(20)}`)],
    ["no level 01 and no last full stop", text.replace(lines[1], "").replace("COMP-3.", "COMP-3")],
    ["inline comments and EJECT", text.replace("9(5).", "9(5). *> it's the key\n       EJECT")],
    ["a continued word", text.replace("COMP-3", "COM\n      -    P-3")],
    ["no-break spaces", text.replaceAll("  PIC", "\u00a0 PIC")],
  ])("%s", async (_, saved) => {
    const table = (layout) => describeLayout(layout).toUpperCase().split("\n").slice(1);
    expect(table(await parseLayout(saved))).toEqual(table(copybookLayout(text)));
    expect(offsets(await parseLayout(saved))).toEqual([0, 5, 15]);
  });
});

test.each([
  ["05 A PIC X\n05 B PIC X", /2:1.*has no full stop/],
  ["05 A PIC X. 88 Y VALUE 1\n05 B PIC X", /has no full stop/],
  ["05 A PIC 9 COMP-33", /did you mean COMP-3/],
  ["05 A PIC X(", /not a valid picture/],
  ["05 A PIC 9V9V9", /not a valid picture/],
  ["05 A PIC X COMP-3", /USAGE COMP-3 is not supported with/],
  ["05 A", /no PICTURE/],
  ["05 A PIC X. 10 B PIC X", /cannot have items under it/],
  ["05 A REDEFINES B PIC X", /no B comes before/],
  ["50 A PIC X", /no level 50/],
  ["05 A PIC 9(64)", /at most 63 digits/],
  ["05 A PIC X(999999999999)", /longer than the 1048576 bytes/],
  ["05 A OCCURS 99999. 10 B PIC X OCCURS 99999", /over the limit/],
  ["COPY X REPLACING ==A== BY ==B==", /REPLACING is not supported/],
  ["IDENTIFICATION DIVISION", /this is a program/],
  ["* only a comment", /no data entries/],
])("%j is refused", (text, message) => {
  expect(() => cobol(text)).toThrow(message);
});
