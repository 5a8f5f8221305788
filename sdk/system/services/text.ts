// Work on text that the kernel leaves to JavaScript: other CCSIDs, and floats.
import { Fault } from "../../../assembly/rpg/abi.ts";
import { convert, decode, encode } from "../../ccsid/index.ts";
import { faultException } from "../exception.ts";
import type { Caller, Services } from "./service.ts";

const SUBSTITUTE = { substitute: true };

function convertText(
  { job: { runtime } }: Caller,
  result: number,
  room: number,
  to: number,
  address: number,
  length: number,
  from: number,
): number {
  const converted = convert(runtime.slice(address, length), from, to, SUBSTITUTE).subarray(0, room);
  runtime.bytes.set(converted, result);
  return converted.length;
}

/** A character whose other case has another length stays as it is. */
function changeCase(
  { job: { runtime } }: Caller,
  address: number,
  length: number,
  ccsid: number,
  upper: number,
): void {
  const bytesOf = (text: string): Uint8Array => encode(text, ccsid, SUBSTITUTE);
  const other = (character: string): string => {
    const changed = upper ? character.toUpperCase() : character.toLowerCase();
    const bytes = bytesOf(changed);
    return bytes.length === bytesOf(character).length && decode(bytes, ccsid) === changed
      ? changed
      : character;
  };
  const changed = bytesOf(
    decode(runtime.slice(address, length), ccsid, SUBSTITUTE).replace(/\p{Cased}/gu, other),
  );
  if (changed.length === length) runtime.bytes.set(changed, address);
}

function formatFloat(
  { job: { runtime } }: Caller,
  address: number,
  value: number,
  size: number,
  point: number,
): void {
  if (!Number.isFinite(value)) throw faultException(Fault.FloatOverflow);
  const [digits, exponent] = Math.abs(value)
    .toExponential(size === 4 ? 7 : 15)
    .split("e");
  runtime.writeText(
    address,
    `${value < 0 ? "-" : "+"}${digits}E${exponent[0]}${exponent.slice(1).padStart(size === 4 ? 2 : 3, "0")}`,
  );
  runtime.bytes[address + 2] = point;
}

function readFloat(
  { job: { runtime } }: Caller,
  address: number,
  length: number,
  blankIsZero: number,
): number {
  const text = runtime.readText(address, length).replaceAll(" ", "").replace(",", ".");
  if (text === "" && blankIsZero) return 0;
  const [, before, digits, exponent = "", after] =
    /^([+-]?)(\d+\.?\d*|\.\d+)(e[+-]?\d+)?([+-]?)$/i.exec(text) ?? [];
  if (digits === undefined || (after && (before || exponent)))
    throw faultException(Fault.NumberText);
  const value = Number(before + after + digits + exponent);
  if (!Number.isFinite(value)) throw faultException(Fault.FloatOverflow);
  return value;
}

export const TEXT_SERVICES: Services = {
  changeCase: { now: changeCase },
  convertText: { now: convertText },
  formatFloat: { now: formatFloat },
  readFloat: { now: readFloat },
};
