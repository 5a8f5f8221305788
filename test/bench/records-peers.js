// Two layouts, data for them, and the converters that someone would write for each by hand:
// a table for text, nibbles for numbers, exact decimals as strings, and one template for each row.
import { decode, encode } from "../../dist/ccsid.js";

const CHARACTERS = decode(
  Uint8Array.from({ length: 256 }, (_, byte) => byte),
  37,
);
const LATIN_1 = Buffer.from(CHARACTERS, "latin1");
const scratch = Buffer.alloc(256);

function text(bytes, start, length) {
  while (length > 0 && bytes[start + length - 1] === 0x40) length--;
  for (let index = 0; index < length; index++) scratch[index] = LATIN_1[bytes[start + index]];
  return JSON.stringify(scratch.latin1Slice(0, length));
}

const POWERS = [1, 10, 100, 1000, 10000];

/** Up to 15 digits, which a JavaScript number holds exactly. */
function packed(bytes, start, length, scale) {
  const last = start + length - 1;
  let value = 0;
  for (let index = start; index < last; index++) {
    value = value * 100 + (bytes[index] >> 4) * 10 + (bytes[index] & 15);
  }
  value = value * 10 + (bytes[last] >> 4);
  const sign = (bytes[last] & 15) === 13 && value > 0 ? "-" : "";
  if (scale === 0) return sign + value;
  const whole = Math.floor(value / POWERS[scale]);
  return `${sign}${whole}.${String(value - whole * POWERS[scale]).padStart(scale, "0")}`;
}

function zoned(bytes, start, length) {
  let value = 0;
  for (let index = start; index < start + length; index++) value = value * 10 + (bytes[index] & 15);
  return value;
}

let seed = 1;
function random(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
  return Math.floor((seed / 2 ** 32) * limit);
}

const digits = (count) => Array.from({ length: count }, () => random(10)).join("");

function somePacked(count) {
  const nibbles = digits(1 + random(count)).padStart(count, "0");
  return Buffer.from(nibbles + (random(5) === 0 ? "D" : "C"), "hex");
}

const WORDS =
  "North Harbour Road Miller and Sons Ltd of the Old Mill Trading 14 Müller O'Neil".split(" ");

function someText(length) {
  const words = Array.from({ length: 1 + random(length / 4) }, () => WORDS[random(WORDS.length)]);
  return encode(words.join(" ").slice(0, length).padEnd(length), 37);
}

export const SALES = {
  copybook: `01 SALE. 05 ITEM PIC X(8). 05 STORE PIC S9(3) COMP-3. 05 DAY PIC S9(7) COMP-3.
    05 QUANTITY PIC S9(9) COMP-3. 05 PRICE PIC S9(9)V99 COMP-3. 05 COST PIC S9(9)V99 COMP-3.
    05 RATE PIC S9V9(4) COMP-3. 05 TAX PIC S9(7)V99 COMP-3. 05 BALANCE PIC S9(13)V99 COMP-3.`,
  length: 47,
  record: () => [encode(digits(8), 37), ...[3, 7, 9, 11, 11, 5, 9, 15].map(somePacked)],
  row: (bytes, at) =>
    `{"ITEM":${text(bytes, at, 8)},"STORE":${packed(bytes, at + 8, 2, 0)},` +
    `"DAY":${packed(bytes, at + 10, 4, 0)},"QUANTITY":${packed(bytes, at + 14, 5, 0)},` +
    `"PRICE":${packed(bytes, at + 19, 6, 2)},"COST":${packed(bytes, at + 25, 6, 2)},` +
    `"RATE":${packed(bytes, at + 31, 3, 4)},"TAX":${packed(bytes, at + 34, 5, 2)},` +
    `"BALANCE":${packed(bytes, at + 39, 8, 2)}}\n`,
};

export const CUSTOMERS = {
  copybook: `01 CUSTOMER. 05 ID PIC 9(9). 05 NAME PIC X(40). 05 STREET PIC X(50). 05 CITY PIC X(30).
    05 COUNTRY PIC X(15). 05 NOTES PIC X(100). 05 BALANCE PIC S9(9)V99 COMP-3.`,
  length: 250,
  record: () => [encode(digits(9), 37), ...[40, 50, 30, 15, 100].map(someText), somePacked(11)],
  row: (bytes, at) =>
    `{"ID":${zoned(bytes, at, 9)},"NAME":${text(bytes, at + 9, 40)},` +
    `"STREET":${text(bytes, at + 49, 50)},"CITY":${text(bytes, at + 99, 30)},` +
    `"COUNTRY":${text(bytes, at + 129, 15)},"NOTES":${text(bytes, at + 144, 100)},` +
    `"BALANCE":${packed(bytes, at + 244, 6, 2)}}\n`,
};

/** About `size` bytes of records: 10,000 different ones, over and over. */
export function makeData({ record, length }, size) {
  const block = Buffer.concat(Array.from({ length: 10_000 }, record).flat());
  return Buffer.alloc(Math.floor(size / length) * length, block);
}

/** Gives NDJSON to `take`, as UTF-8, a few hundred rows at a time. */
export function convertByHand({ row, length }, bytes, take) {
  for (let at = 0; at < bytes.length; ) {
    let lines = "";
    for (let count = 0; count < 256 && at < bytes.length; count++, at += length)
      lines += row(bytes, at);
    take(Buffer.from(lines));
  }
}
