// Program interruptions in words.
import { formatAddress } from "../notation.ts";
import { ARCHITECTURE } from "./architecture.ts";

const OLD_PSW = 40;
/** By interruption code, from 1. */
const NAMES = [
  "operation",
  "privileged-operation",
  "execute",
  "protection",
  "addressing",
  "specification",
  "data",
  "fixed-point-overflow",
  "fixed-point-divide",
  "decimal-overflow",
  "decimal-divide",
  "exponent-overflow",
  "exponent-underflow",
  "significance",
  "floating-point-divide",
];

/** Names the last program check, from its old PSW in `storage`. */
export function describeUnhandledCheck(storage: DataView): string {
  const name = NAMES[storage.getUint16(OLD_PSW + 2) - 1];
  if (!name) return "operation exception, with no handler";
  const right = storage.getUint32(OLD_PSW + 4);
  const address = (right - 2 * (right >>> 30)) & 0xffffff;
  return `${name} exception from ${formatAddress(ARCHITECTURE, address)}, with no handler`;
}
