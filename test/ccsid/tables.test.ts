// The tables against digests of ICU 72's own output, which icu.soak.ts records.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { convert, decode, encode, listCcsids, loadCcsid } from "../../sdk/ccsid/index.ts";
import { singleByteTable } from "../../sdk/ccsid/single-byte.ts";
import {
  bothWays,
  DOUBLE_CODES,
  ICU_CCSIDS,
  inChunks,
  shifted,
  UNSHIFTED_BYTES,
} from "./every-code.ts";

const recorded = readFileSync(new URL("fixtures/icu-72.txt", import.meta.url), "utf8").split("\n");
const substitute = { substitute: true };

await Promise.all(listCcsids().map(({ ccsid }) => loadCcsid(ccsid)));

test.each(ICU_CCSIDS)("every code of $ccsid agrees with ICU, whole and in chunks", (info) => {
  const whole = (bytes, from, to) => convert(bytes, from, to, substitute);
  const uneven = inChunks((start) => 1 + (start % 7 === 0 ? start % 4093 : start % 3));
  expect(recorded).toContain(`${info.ccsid} ${bothWays(info, whole)}`);
  expect(recorded).toContain(`${info.ccsid} ${bothWays(info, uneven)}`);
});

test("300 is the double-byte half of 930", () => {
  const text = decode(shifted(DOUBLE_CODES), 930, substitute);
  expect(decode(DOUBLE_CODES, 300, substitute)).toBe(text);
  expect(shifted(encode(text, 300, substitute)).equals(encode(text, 930, substitute))).toBe(true);
  expect(() => encode("A", 300)).toThrow("not in CCSID 300");
});

test.each([
  [836, 935],
  [1027, 939],
])("%i is the single-byte half of %i", (half, mixed) => {
  const text = decode(UNSHIFTED_BYTES, mixed, substitute);
  expect(decode(UNSHIFTED_BYTES, half, substitute).replaceAll("\ufffd", "\x1a")).toBe(text);
  expect(encode(text, half)).toEqual(encode(text, mixed));
  expect(decode(Uint8Array.of(0x0e, 0x0f), half)).toBe("\x0e\x0f");
});

test("the plain arrays hold what the converter gives", () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  for (const { ccsid, form, description } of listCcsids()) {
    const table = singleByteTable(ccsid);
    const expected = form === "single-byte" ? decode(bytes, ccsid, substitute) : undefined;
    expect(table && String.fromCharCode(...table)).toBe(expected);
    expect(description).not.toBe("");
  }
});
