// Takes apart and builds little-endian TIFF files, without the reader that is under test.
import { fixture } from "./pictures.ts";

/** The only strip of a fixture. */
export function stripOf(name) {
  const file = Buffer.from(fixture(name));
  const directory = file.readUInt32LE(4);
  const entries = Array.from(
    { length: file.readUInt16LE(directory) },
    (_, n) => directory + 2 + n * 12,
  );
  const value = (tag) => file.readUInt32LE(entries.find((at) => file.readUInt16LE(at) === tag) + 8);
  return new Uint8Array(file.subarray(value(273), value(273) + value(279)));
}

/** One page: the strip at offset 8, then the directory. `fields` maps tags to single values. */
export function tiffOf(strip, fields, next = 0) {
  const all = { 256: 101, 257: 45, 259: 4, 262: 0, 273: 8, 279: strip.length, ...fields };
  const entries = Object.entries(all).filter(([, value]) => value !== undefined);
  const start = 8 + strip.length;
  const file = Buffer.alloc(start + 6 + entries.length * 12);
  file.write("II*\0");
  file.writeUInt32LE(start, 4);
  file.set(strip, 8);
  file.writeUInt16LE(entries.length, start);
  for (const [index, [tag, value]] of entries.entries()) {
    const at = start + 2 + index * 12;
    file.writeUInt16LE(Number(tag), at);
    file.writeUInt16LE(4, at + 2);
    file.writeUInt32LE(1, at + 4);
    file.writeUInt32LE(value, at + 8);
  }
  file.writeUInt32LE(next === "itself" ? start : next, file.length - 4);
  return file;
}
