// node scripts/ccsid/generate.js && npm run format
// Writes sdk/ccsid/tables from the installed ICU. sdk/ccsid/mapping.ts describes the format.
import { deepStrictEqual } from "node:assert";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DOUBLE_BYTE, openIcu, SINGLE_BYTE } from "./icu.js";

/** @import { IcuMapping } from "./icu.js" */

const TABLES = new URL("../../sdk/ccsid/tables/", import.meta.url);
const NUMBERED_NAME = /^(?:x-)?(?:cs|cp)?(?:ibm|ccsid|windows)?-?(\d+)$/i;

/**
 * Escapes keep invisible and right-to-left characters out of the files.
 * @param {string} name
 * @param {object} content
 */
function writeTable(name, content) {
  const escaped = JSON.stringify(content, null, 2).replace(
    /[^\n -~À-ÿ]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(new URL(`${name}.json`, TABLES), `${escaped}\n`);
}

/** @param {IcuMapping} mapping */
function describe({ decoded, encoded, singleSubstitutes }) {
  const bytes = Array.from({ length: 256 }, (_, code) => decoded.get(code) ?? "\ufffd");
  const decodeOnly = [...decoded].filter(([code, text]) => encoded.get(text) !== code);
  const encodeOnly = [...encoded].filter(([text, code]) => decoded.get(code) !== text);
  return {
    single: decoded.has(0x40) ? bytes.join("") : undefined,
    decodeOnly: decodeOnly.length > 0 ? decodeOnly.map(([code]) => code) : undefined,
    encodeOnly: encodeOnly.length > 0 ? Object.fromEntries(encodeOnly) : undefined,
    singleSubstitutes: String.fromCodePoint(...singleSubstitutes) || undefined,
  };
}

/** @param {number} value */
function varint(value) {
  const bytes = [];
  for (; value > 0x7f; value >>= 7) bytes.push((value & 0x7f) | 0x80);
  return [...bytes, value];
}

/** @param {IcuMapping} mapping */
function doubleByteCodes({ decoded }) {
  /** @type {Record<string, number>} */
  const pairs = {};
  const numbers = [];
  let nextCode = 0;
  let lastPoint = 0;
  for (const [code, text] of decoded) {
    if ([...text].length > 1) pairs[text] = code;
    if (code <= 0xff || text in pairs) continue;
    if (code !== nextCode) numbers.push(0, code - nextCode);
    const step = (text.codePointAt(0) ?? 0) - lastPoint;
    numbers.push(step > 0 ? step * 2 : 1 - step * 2);
    lastPoint += step;
    nextCode = code + 1;
  }
  return { pairs, codes: Buffer.from(numbers.flatMap(varint)).toString("base64") };
}

const folder = mkdtempSync(join(tmpdir(), "greenbar-icu-"));
const ask = openIcu(folder);
const mappings = new Map([...SINGLE_BYTE, ...DOUBLE_BYTE.flat()].map((id) => [id, ask(id)]));
rmSync(folder, { recursive: true });

/** @param {number} ccsid */
const mappingOf = (ccsid) => /** @type {IcuMapping} */ (mappings.get(ccsid));
/** @param {number[]} ccsids */
const describeAll = (ccsids) =>
  Object.fromEntries(ccsids.map((ccsid) => [ccsid, describe(mappingOf(ccsid))]));

writeTable("single-byte", describeAll(SINGLE_BYTE));

for (const family of DOUBLE_BYTE) {
  const [shared, ...others] = family.map((ccsid) => doubleByteCodes(mappingOf(ccsid)));
  for (const other of others) deepStrictEqual(other, shared);
  writeTable(`double-byte-${family[0]}`, { ccsids: describeAll(family), ...shared });
}

// Names such as IBM037 and cp1047 follow a rule, so only the others are listed.
const aliases = [...mappings].flatMap(([ccsid, { names }]) =>
  names
    .filter((name) => !/_[PX]\d+-\d+$/.test(name))
    .filter((name) => Number(NUMBERED_NAME.exec(name)?.[1]) !== ccsid)
    .map((name) => [name.toLowerCase(), ccsid]),
);
writeTable("aliases", Object.fromEntries(aliases));
