// Sizes, defaults and reference rules are those of the DDS reference for IBM i 7.4.
import { expect, test } from "vitest";
import { parseDds } from "../../sdk/dds/parse.ts";
import { formatLayout, physicalFile } from "../../sdk/dds/physical.ts";
import { dds } from "./source.ts";

const RECORD = { kind: "R", name: "REC" };
const REFERENCE = physicalFile(
  parseDds(
    dds(
      { kind: "R", name: "REFREC" },
      { name: "PRICE", length: 7, decimals: 2, keywords: "EDTCDE(J) COLHDG('Unit' 'price')" },
      { name: "DAY", type: "L", keywords: "DATFMT(*DMY) DATSEP('.') ALWNULL" },
    ),
  ),
);
const resolve = ({ name }) => (name === "FLDREF" ? [REFERENCE] : undefined);
const define = (...lines) => physicalFile(parseDds(dds(...lines)), resolve);

test.each([
  [{ length: 10 }, 10, { kind: "text" }],
  [{ length: 6, decimals: 2 }, 4, { kind: "packed", digits: 6, scale: 2 }],
  [{ length: 5, type: "S" }, 5, { kind: "zoned", scale: 0 }],
  [{ length: 4, type: "B", decimals: 0 }, 2, { kind: "binary" }],
  [{ length: 5, type: "B", decimals: 0 }, 4, { kind: "binary" }],
  [{ length: 10, type: "B", decimals: 0 }, 8, { kind: "binary" }],
  [{ length: 9, type: "F", decimals: 2 }, 4, { kind: "float" }],
  [{ length: 17, type: "F", keywords: "FLTPCN(*DOUBLE)" }, 8, { kind: "float" }],
  [{ length: 30, keywords: "VARLEN(10) CCSID(1208)" }, 32, { varying: 2, ccsid: 1208 }],
  [{ length: 5, type: "G", keywords: "CCSID(1200) VARLEN" }, 12, { graphic: true }],
  [{ length: 3, type: "H" }, 3, { kind: "bytes" }],
  [{ type: "L" }, 10, { pattern: "YYYY-MM-DD" }],
  [{ type: "L", keywords: "DATFMT(*JUL)" }, 6, { pattern: "YY/JJJ" }],
  [{ type: "T", keywords: "TIMFMT(*HMS) TIMSEP(',')" }, 8, { pattern: "hh,mm,ss" }],
  [{ type: "Z" }, 26, { kind: "timestamp" }],
])("%j takes %i bytes", (entries, size, storage) => {
  expect(define(RECORD, { name: "F", ...entries }).fields).toMatchObject([{ size, storage }]);
});

test("fields take the attributes that they refer to, and their own win", () => {
  const { fields } = define(
    { keywords: "REF(*LIBL/FLDREF)" },
    RECORD,
    { name: "PRICE", ref: "R" },
    { name: "TOTAL", ref: "R", length: "+4", keywords: "REFFLD(REFREC/PRICE LIB/FLDREF)" },
    { name: "TAX", ref: "R", type: "S", decimals: "-1", keywords: "REFFLD(TOTAL *SRC)" },
    { name: "DUE", ref: "R", keywords: "REFFLD(DAY)" },
  );
  expect(fields).toMatchObject([
    { type: "P", length: 7, decimals: 2, text: "Unit price" },
    { type: "P", length: 11, decimals: 2 },
    { type: "S", length: 11, decimals: 1 },
    { storage: { pattern: "DD.MM.YY" }, nullable: false },
  ]);
  const edited = fields.map(({ keywords }) => keywords.some(({ name }) => name === "EDTCDE"));
  expect(edited).toEqual([true, false, false, false]);
});

test("keys, defaults, aliases and the file's CCSID", () => {
  const file = define(
    { keywords: "UNIQUE CCSID(273)" },
    RECORD,
    { name: "ID", length: 5, decimals: 0, keywords: "ALIAS(ORDER_ID) DFT(-7)" },
    { name: "NOTE", length: 4, keywords: "ALWNULL DFT(*NULL)" },
    { kind: "K", name: "ID", keywords: "DESCEND" },
    { kind: "K", name: "NOTE" },
  );
  expect(file).toMatchObject({
    unique: true,
    fields: [{ defaultValue: { text: "-7" } }, { nullable: true, storage: { ccsid: 273 } }],
    keys: [
      { field: "ID", descending: true, order: "signed" },
      { field: "NOTE", descending: false, order: "unsigned" },
    ],
  });
  expect(formatLayout(file, true)).toMatchObject({
    size: 7,
    ccsid: 273,
    plusSign: "F",
    fields: [{ name: "ORDER_ID" }, { name: "NOTE", offset: 3 }],
  });
});

test("FORMAT shares the fields of another file", () => {
  const file = define({ kind: "R", name: "REFREC", keywords: "FORMAT(FLDREF)" });
  expect(file.fields).toEqual(REFERENCE.fields);
});

test.each([
  [{ name: "F" }, /F needs a length/],
  [{ name: "F", length: 64, decimals: 0 }, /from 1 to 63/],
  [{ name: "F", length: 2, decimals: 3 }, /more decimals than digits/],
  [{ name: "F", length: 2, keywords: "VARLN" }, /did you mean VARLEN/],
  [{ name: "F", length: 2, keywords: "DFT('abc')" }, /too short for its default/],
  [{ name: "F", length: 2, decimals: 1, keywords: "DFT(10)" }, /cannot hold its default/],
  [{ name: "F", length: 2, keywords: "DFT(*NULL)" }, /needs ALWNULL/],
  [{ name: "F", type: "L", keywords: "DATFMT(*CYMD)" }, /cannot use DATFMT/],
  [{ name: "F", ref: "R", keywords: "REFFLD(X GONE)" }, /DDS_FILE_MISSING.*GONE/],
  [{ name: "F", ref: "R", keywords: "REFFLD(PRISE FLDREF)" }, /did you mean PRICE/],
  [{ name: "A", length: 1 }, /A is defined twice/],
  [{ name: "F", length: 32766 }, /32767 bytes/],
  [{ kind: "K", name: "F" }, /not a field of the record format/],
  [{ name: "F", length: 1, row: 1, position: 2 }, /display or printer file/],
  [{ kind: "R", name: "TWO" }, /only one record format/],
])("refuses %j", (entries, message) => {
  expect(() => define(RECORD, { name: "A", length: 1 }, entries)).toThrow(message);
});
