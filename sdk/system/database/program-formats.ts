// Between a file's record format and what a program takes it to be. They are the same, unless the
// program describes the file itself or the level check is off; then the bytes are taken as they lie.
import {
  bufferOf,
  levelOf,
  type RecordBuffer,
  type RecordFormat,
} from "../../compiler/files/description.ts";
import { EBCDIC_BLANK, OFF } from "../../compiler/semantics/text.ts";
import { sizeOf } from "../../compiler/semantics/types.ts";
import { FileStatus, fileError } from "../files/device.ts";
import type { Fields } from "./fields.ts";
import type { Member } from "./file.ts";
import { mappingByName } from "./mapping.ts";
import type { Index } from "./path.ts";
import { isSameLayout, type View } from "./view.ts";

/** `old` has the fields that the given record lacks. */
type Conversion = (record: Uint8Array, old?: Uint8Array) => Uint8Array;

export interface ProgramFormat {
  declared: RecordFormat;
  actual: RecordFormat;
  views: View[];
  /** From a view's record to the program's input buffer, and from its output buffer back. */
  input: Conversion;
  output: Conversion;
  /** From the program's search argument to the start of the path's entries. */
  prefix(key: Uint8Array, count: number): Uint8Array;
  /** From a view's record to its key fields. */
  keyOf: Conversion;
}

function byName(fields: Fields, from: RecordBuffer, to: RecordBuffer): Conversion {
  if (isSameLayout(from, to)) return (record) => record;
  const [mapping, defaults] = [mappingByName(fields, from, to), fields.defaults(to)];
  return (record, old) => {
    const result = old?.slice() ?? defaults();
    mapping(record, result);
    return result;
  };
}

/** Cuts the bytes, or fills them up with blanks. */
export function asBytes(from: RecordBuffer, to: RecordBuffer): Conversion {
  if (from.size === to.size && from.length === to.length) return (record) => record;
  const length = Math.min(from.length, to.length);
  return (record, old) => {
    const result = old?.slice() ?? new Uint8Array(to.size).fill(EBCDIC_BLANK).fill(OFF, to.length);
    result.set(record.subarray(0, length));
    return result;
  };
}

/** The key that a program describes covers the whole fields that fit in it. */
function foreignPrefix(index: Index, declared: RecordFormat): ProgramFormat["prefix"] {
  const [given, own] = [bufferOf(declared, "key"), bufferOf(index.view.format, "key")];
  const convert = asBytes(given, own);
  return (key, count) => {
    const length = given.fields[count - 1].offset + sizeOf(given.fields[count - 1].type);
    const covered = own.fields.filter(({ offset }) => offset < length).length;
    if (length > own.length)
      throw fileError(
        FileStatus.Other,
        `the key has ${length} bytes, and that of the file ${own.length}`,
      );
    return index.prefix(convert(key), covered);
  };
}

export function programFormat(
  fields: Fields,
  member: Member,
  declared: RecordFormat,
  actual: RecordFormat,
): ProgramFormat {
  const views = member.views.filter(({ format }) => format === actual);
  const index = member.path?.indexes.find(({ view }) => view.format === actual);
  const whole = views[0]?.buffer ?? bufferOf(actual, "all");
  const [reading, writing] = [bufferOf(actual, "input"), bufferOf(actual, "output")];
  const [input, output] = [byName(fields, whole, reading), byName(fields, writing, whole)];
  const keyOf = byName(fields, whole, bufferOf(actual, "key"));
  const keyTypes = (format: RecordFormat): string =>
    JSON.stringify(bufferOf(format, "key").fields.map(({ type }) => type));
  const isAlike = levelOf(declared) === levelOf(actual);
  const prefix: ProgramFormat["prefix"] = !index
    ? () => new Uint8Array(0)
    : isAlike && keyTypes(declared) === keyTypes(actual)
      ? (key, count) => index.prefix(key, count)
      : foreignPrefix(index, declared);
  if (isAlike) return { declared, actual, views, input, output, prefix, keyOf };
  const narrow = asBytes(reading, bufferOf(declared, "input"));
  const widen = asBytes(bufferOf(declared, "output"), reading);
  const [complete, defaults] = [byName(fields, reading, whole), fields.defaults(whole)];
  return {
    ...{ declared, actual, views, prefix, keyOf },
    input: (record) => narrow(input(record)),
    output: (record, old) => complete(widen(record, input(old ?? defaults())), old),
  };
}
