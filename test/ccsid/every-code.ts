// Inputs that hold every code and every character, for comparison with ICU.
import { createHash } from "node:crypto";
import { createConverter, listCcsids } from "../../sdk/ccsid/index.ts";

/** ICU has no converter of their own for the halves of mixed CCSIDs. */
const HALVES = [300, 836, 1027];

export const ICU_CCSIDS = listCcsids().filter(
  ({ ccsid, form }) => form !== "binary" && !HALVES.includes(ccsid),
);

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

export const DOUBLE_CODES = Buffer.from([
  0x40,
  0x40,
  ...range(0x41, 0xfe).flatMap((lead) => range(0x41, 0xfe).flatMap((trail) => [lead, trail])),
]);
export const UNSHIFTED_BYTES = Buffer.from(range(0, 255).filter((byte) => byte >> 1 !== 7));
export const shifted = (codes) => Buffer.concat([Buffer.of(0x0e), codes, Buffer.of(0x0f)]);

/**
 * Planes 0 to 2, where every table ends, and the last character of all. ICU drops an invisible
 * character that it cannot map, where we keep count of it; those that it can map are among the
 * decoded codes.
 */
export const EVERY_CHARACTER = Buffer.from(
  [...range(0, 0xd7ff), ...range(0xe000, 0x2ffff), 0x10ffff]
    .map((point) => String.fromCodePoint(point))
    .join("")
    .replace(/\p{Default_Ignorable_Code_Point}/gu, ""),
);

export function everyCode({ ccsid, form }) {
  if (form === "single-byte") return Buffer.from(range(0, 255));
  if (form === "double-byte") return DOUBLE_CODES;
  if (form === "mixed") return Buffer.concat([UNSHIFTED_BYTES, shifted(DOUBLE_CODES)]);
  if (ccsid === 1208) return EVERY_CHARACTER;
  const little = Buffer.from(EVERY_CHARACTER.toString(), "utf16le");
  return ccsid === 1202 ? little : little.swap16();
}

/** Every code decoded, that text encoded again, and every character encoded. */
export function bothWays(info, convert) {
  const decoded = convert(everyCode(info), info.ccsid, 1208);
  const encoded = [decoded, EVERY_CHARACTER].map((text) => convert(text, 1208, info.ccsid));
  return [decoded, ...encoded]
    .map((bytes) => createHash("sha256").update(bytes).digest("hex").slice(0, 12))
    .join(" ");
}

/** A conversion with substitutes, in chunks whose sizes `nextSize` gives. */
export function inChunks(nextSize, options = { substitute: true }) {
  return (bytes, from, to) => {
    const converter = createConverter(from, to, options);
    const parts = [];
    for (let start = 0, size = 0; start < bytes.length; start += size) {
      size = nextSize(start);
      parts.push(converter.write(bytes.subarray(start, start + size)));
    }
    return Buffer.concat([...parts, converter.end()]);
  };
}
