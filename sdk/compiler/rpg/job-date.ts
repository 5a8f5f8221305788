// The special words that give the job's date, as numbers in the order that DATEDIT names.
import { i32 } from "../ir/expression.ts";
import type { Position } from "../position.ts";
import { clockOperand, isoType, momentType } from "../semantics/moments.ts";
import { loadNumber } from "../semantics/number-storage.ts";
import type { Operand } from "../semantics/operand.ts";
import { emitBytes } from "../semantics/text.ts";
import { type MomentType, numeric, sizeOf } from "../semantics/types.ts";
import { momentText } from "./builtins/editing.ts";
import type { ModuleState } from "./scope.ts";

/** The date format of each operand that is UDATE or *DATE, which a MOVE to a date needs no factor 1 for. */
export const JOB_DATE_FORMATS = new WeakMap<Operand, MomentType>();

const LONG_FORMATS: Record<string, string> = { MDY: "*USA", DMY: "*EUR", YMD: "*ISO" };

/** The first digit and the length of each part in a date such as 20261231. */
const PARTS: Record<string, [number, number] | undefined> = {
  "*YEAR": [0, 4],
  UYEAR: [2, 2],
  "*MONTH": [4, 2],
  UMONTH: [4, 2],
  "*DAY": [6, 2],
  UDAY: [6, 2],
};

export function jobDate(name: string, at: Position, { control }: ModuleState): Operand | undefined {
  const part = PARTS[name];
  if (!part && name !== "UDATE" && name !== "*DATE") return undefined;
  const { order } = control.dateEdit;
  const word = part ? "*ISO" : name === "UDATE" ? `*${order}` : LONG_FORMATS[order];
  const format = momentType("date", `${word}0`) as MomentType;
  const [start, digits] = part ?? [0, sizeOf(format)];
  const type = numeric("zoned", digits);
  const text = momentText(clockOperand(isoType("date"), "job", at), format, at);
  const operand: Operand = {
    type,
    at,
    emit: (code) => loadNumber(code, i32.add(emitBytes(code, text).address, start), type),
  };
  if (!part) JOB_DATE_FORMATS.set(operand, format);
  return operand;
}
