import { expect, test } from "vitest";
import { encode } from "../../sdk/ccsid/index.ts";
import { savedLines, savedText } from "../../sdk/ccsid/saved-text.ts";

const LINES = [
  "     D total           S              9P 2",
  "      * Größe in £, café",
  "",
  "     C                   EVAL      total = 12.50",
  "     C                   RETURN",
];
const TEXT = `${LINES.join("\n")}\n`;
const CRLF = TEXT.replaceAll("\n", "\r\n");

const cards = (width, lines = LINES) =>
  encode(lines.map((line) => line.padEnd(width)).join(""), 37);
const trimmed = (input) => savedLines(input).map((line) => line.trimEnd());

test.each(
  Object.entries({
    "a string": `\ufeff${CRLF}`,
    "UTF-8": Buffer.from(TEXT),
    "UTF-8 with a mark": Buffer.from(`\ufeff${CRLF}`),
    "UTF-16LE with a mark": Buffer.from(`\ufeff${CRLF}`, "utf16le"),
    "UTF-16BE with a mark": Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16(),
    "UTF-16LE": Buffer.from(TEXT, "utf16le"),
    "UTF-16BE": Buffer.from(TEXT, "utf16le").swap16(),
    "Windows-1252": Buffer.from(CRLF, "latin1"),
    "carriage returns": Buffer.from(TEXT.replaceAll("\n", "\r")),
    "CR CR LF": Buffer.from(TEXT.replaceAll("\n", "\r\r\n")),
    "U+0085": Buffer.from(TEXT.replaceAll("\n", "\x85")),
    "Latin-1 from z/OS UNIX": Buffer.from(TEXT.replaceAll("\n", "\x85"), "latin1"),
    "a last Ctrl-Z": Buffer.from(`${CRLF}\x1a`),
    "a Ctrl-Z on a line of its own": Buffer.from(`${CRLF}\x1a\r\n`),
    "NUL padding": Buffer.from(TEXT + "\0".repeat(500)),
    "EBCDIC with X'25'": encode(TEXT, 37),
    "EBCDIC with X'15'": encode(TEXT, 37, { swapNewlines: true }),
    "EBCDIC with CRLF and Ctrl-Z": encode(`${CRLF}\x1a`, 37),
    "EBCDIC with NUL padding": encode(TEXT + "\0".repeat(500), 37),
  }),
)("reads %s", (_, input) => {
  expect(savedText(input)).toBe(TEXT);
  expect(savedLines(input)).toEqual(LINES);
});

test.each([72, 80, 92, 100, 112, 132, 150, 240])("finds cards of %i columns", (width) => {
  for (const copies of [1, 4, 16, 23]) {
    const lines = Array(copies).fill(LINES).flat();
    expect(trimmed(cards(width, lines))).toEqual(lines);
  }
});

test("one card is one line", () => {
  for (const width of [80, 92, 112]) expect(trimmed(cards(width, [LINES[0]]))).toEqual([LINES[0]]);
});

test("a line end after the last card changes nothing", () => {
  expect(trimmed(Buffer.concat([cards(80), Buffer.of(0x25)]))).toEqual(LINES);
});

test("colour bytes in EBCDIC cards are blanks", () => {
  const deck = cards(80);
  deck[4] = 0x22;
  deck[84] = 0x25;
  expect(trimmed(deck)).toEqual(LINES);
});

test("colour bytes on a PC keep their column", () => {
  const [line] = savedLines(Buffer.from("    \x82C\x81 'é'\n", "latin1"));
  expect(line).toBe("    \x82C\x81 'é'");
  expect(savedText(Buffer.from("\x93net\x94 20 \x80\x85\n", "latin1"))).toBe("“net” 20 €…\n");
});

test("the option names the CCSID for whichever family the file turns out to be in", () => {
  expect(savedText(encode("a[1] = 'ä';\n", 273), { ccsid: 273 })).toBe("a[1] = 'ä';\n");
  expect(savedText(Buffer.from("a[1] = 'ä';\n"), { ccsid: 273 })).toBe("a[1] = 'ä';\n");
  expect(savedText(encode("a[1] = 'ä';\n", 850), { ccsid: 850 })).toBe("a[1] = 'ä';\n");
  expect(() => savedText(cards(80), { ccsid: 930 })).toThrow("greenbar iconv");
});

test("a little text beyond ASCII is not taken for EBCDIC", () => {
  for (const text of ["é\n", "NAME\nÅÄÖ\n", "a@b.fr;René\n"]) {
    expect(savedText(Buffer.from(text, "latin1"))).toBe(text);
  }
});

test("a Windows byte among UTF-8 spoils neither", () => {
  const bytes = Buffer.concat([Buffer.from("Größe 😀 "), Buffer.from("caf\xe9 \x80", "latin1")]);
  expect(savedText(bytes)).toBe("Größe 😀 café €");
  expect(savedText(Buffer.from("efbbbf41e9e9", "hex"))).toBe("Aéé");
});

test("empty input has no lines", () => {
  expect(savedLines(new Uint8Array(0))).toEqual([]);
});

test.each([
  ["binary data", Uint8Array.from({ length: 900 }, (_, at) => (at * at * 31 + at * 7) % 257)],
  ["binary data", Buffer.from("c1c2c3404040400000012c00003f".repeat(40), "hex")],
  ["binary data", new Uint8Array(100)],
  ["ZIP", Buffer.from("PK\x03\x04 and so on")],
  ["UTF-32", Buffer.from("fffe000041000000", "hex")],
  ["half a character", Buffer.from("fffe410042", "hex")],
  ["line 6 holds a NUL", Buffer.from(`${TEXT}a\0b`)],
  ["cut short", cards(80, [...LINES, ...LINES]).subarray(0, 797)],
  ["cut short", cards(80, [...LINES, ...LINES]).subarray(0, 790)],
])("refuses what is no text: %s", (words, input) => {
  expect(() => savedText(input)).toThrow(words);
});
