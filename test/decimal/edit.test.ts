// Expected values follow "Editing Numeric Fields" in IBM's ILE RPG Reference (SC09-2508), its
// examples of %EDITC and %EDITW, and the DDS reference for code W. An underscore shows a blank.
import { expect, test } from "vitest";
import { encode } from "../../sdk/ccsid/index.ts";
import { putDecimal } from "../../sdk/decimal/decimal.ts";
import { editCodeMask, encodeEditMask } from "../../sdk/decimal/edit-mask.ts";
import { Decimal } from "../../sdk/decimal/index.ts";
import { Area, decimalKernel } from "../../sdk/decimal/kernel.ts";

const shown = (text) => text.replaceAll(" ", "_");
const byCode = (value, code, digits, options = {}) =>
  shown(Decimal.from(value).editCode(code, { digits, ...options }));

test.each([
  ["1", "12,345.67", "___.120", "_____.00", "______0"],
  ["2", "12,345.67", "___.120", "________", "_______"],
  ["3", "12345.67", "___.120", "____.00", "_____0"],
  ["4", "12345.67", "___.120", "_______", "______"],
  ["A", "12,345.67__", "___.120CR", "_____.00__", "______0__"],
  ["B", "12,345.67__", "___.120CR", "__________", "_________"],
  ["C", "12345.67__", "___.120CR", "____.00__", "_____0__"],
  ["D", "12345.67__", "___.120CR", "_________", "________"],
  ["J", "12,345.67_", "___.120-", "_____.00_", "______0_"],
  ["K", "12,345.67_", "___.120-", "_________", "________"],
  ["L", "12345.67_", "___.120-", "____.00_", "_____0_"],
  ["M", "12345.67_", "___.120-", "________", "_______"],
  ["N", "_12,345.67", "___-.120", "______.00", "_______0"],
  ["O", "_12,345.67", "___-.120", "_________", "________"],
  ["P", "_12345.67", "___-.120", "_____.00", "______0"],
  ["Q", "_12345.67", "___-.120", "________", "_______"],
  ["X", "1234567", "00012}", "000000", "000000"],
  ["Y", "123/45/67", "_0/01/20", "_0/00/00", "_0/00/00"],
  ["Z", "1234567", "___120", "______", "______"],
])("edit code %s", (code, ...expected) => {
  const six = ["-0.120", "0.00", "0"].map((value) => byCode(value, code, 6));
  expect([byCode("12345.67", code, 7), ...six]).toEqual(expected);
});

test.each([
  ["-12.5", "K", 5, { fill: "asterisk" }, "***12.5-"],
  ["0.00", "1", 5, { fill: "asterisk" }, "***.00"],
  ["0.00", "2", 5, { fill: "asterisk" }, "******"],
  ["12.5", "K", 5, { currency: "$" }, "___$12.5_"],
  ["-1234.56", "A", 6, { currency: "$" }, "$1,234.56CR"],
  ["4.56", "A", 6, { currency: "€" }, "____€4.56__"],
  ["0.00", "B", 3, { currency: "$" }, "_______"],
  ["-123", "N", 3, { currency: "$" }, "-$123"],
  ["-123", "N", 6, {}, "____-123"],
  ["1234.50", "1", 7, { decimalEdit: "," }, "_1.234,50"],
  ["0.00", "1", 4, { decimalEdit: "0," }, "_0,00"],
  ["0.50", "2", 4, { decimalEdit: "0." }, "_0.50"],
  ["0.50", "1", 2, { decimalEdit: "0." }, ".50"],
  ["-121", "X", 5, {}, "0012J"],
  ["1141999", "Y", 8, {}, "_1/14/1999"],
  ["19990114", "Y", 8, { yearFirst: true, dateSeparator: "-" }, "1999-01-14"],
  ["5", "Y", 3, { dateSeparator: "&" }, "_0_5"],
  ["1032", "W", 5, {}, "_1/032"],
  ["102", "W", 8, {}, "___0/01/02"],
])("%s with edit code %s in %i digits and %o", (value, code, digits, options, expected) => {
  expect(byCode(value, code, digits, options)).toBe(expected);
});

test("a field of 63 digits has all its commas", () => {
  const value = 10n ** 63n - 12345n;
  expect(Decimal.from(-value).editCode("N")).toBe(`-${value.toLocaleString("en-US")}`);
});

test.each([
  ["__,___.__", "12345.67", "12,345.67"],
  ["_______.__", "0.12", "________12"],
  ["_,___,__0.__", "0.01", "_________.01"],
  ["_,___,_0_.__", "0.01", "________0.01"],
  ["0____", "156", "_0156"],
  ["0___", "156", "_156"],
  ["______*.__", "0.00", "*******.00"],
  ["$_,___,*__.__", "1234.56", "$****1,234.56"],
  ["__,___,_$0.__", "0.12", "_________$.12"],
  ["__,___,_$0.__", "1234.56", "____$1,234.56"],
  ["__,_$0.__", "1000.00", "$1,000.00"],
  ["$0__.__", "1.00", "$_01.00"],
  ["0(___)&___-____", "4165551212", "_(416)_555-1212"],
  ["__/__/__", "10388", "_1/03/88"],
  ["__0.__000", "12.34", "_12.34000"],
  ["__0.__-", "-1.23", "__1.23-"],
  ["__0.__&CR&NET", "-1.23", "__1.23_CR_NET"],
  ["__0.__&CR&NET", "1.23", "__1.23____NET"],
  ["_0.__&30&DAY&CR", "1.23", "_1.23__________"],
  ["_0.__&30&DAY&CR", "-1.23", "_1.23_30_DAY_CR"],
  ["_0CR-", "5", "_5__-"],
  ["__0%", "5", "__5%"],
  ["___.__", "0.00", "______"],
  ["$_,___,__**Dollars&__&Cents", "29418.36", "$***29,418*Dollars_36_Cents"],
])("edit word %s on %s", (word, value, expected) => {
  expect(shown(Decimal.from(value).editWord(word.replaceAll("_", " ")))).toBe(expected);
});

test("the same masks edit in EBCDIC", () => {
  const { exports, bytes } = decimalKernel();
  const inGerman = (value, mask) => {
    const encoded = encodeEditMask(mask, (character) => encode(character, 273)[0]);
    bytes.set(encoded, Area.Mask);
    putDecimal(Area.First, value);
    exports.edit(Area.Buffer, Area.First, Area.Mask);
    return bytes.slice(Area.Buffer, Area.Buffer + mask.length);
  };
  const credit = editCodeMask("A", 7, 2, { currency: "$" });
  expect(inGerman("-1234.50", credit)).toEqual(encode(" $1,234.50CR", 273));
  expect(inGerman("-120", editCodeMask("X", 3, 0))).toEqual(Uint8Array.of(0xf1, 0xf2, 0xd0));
});

test("refuses what IBM refuses", () => {
  const value = Decimal.from("123.45");
  expect(() => value.editCode("E")).toThrow("not an edit code");
  expect(() => value.editCode("5")).toThrow("user-defined edit code 5 is not supported");
  expect(() => value.editCode("Y", { digits: 10 })).toThrow("3 to 9 digits");
  expect(() => value.editCode("Z", { fill: "asterisk" })).toThrow("takes neither");
  expect(() => value.editCode("1", { currency: "*" })).toThrow("cannot be a currency symbol");
  expect(() => value.editCode("1", { digits: 4 })).toThrow("does not fit 4 digits");
  expect(() => value.editWord(" $0.  ")).toThrow("room for 4 of 5 digits");
  expect(() => value.editWord(" ".repeat(116))).toThrow("at most 115");
});
