// Control fields and match fields. Those of one record are put end to end and compared as
// characters, numbers as their digits without a sign.
import type { Code } from "../../ir/code.ts";
import { type Expression, i32 } from "../../ir/expression.ts";
import { notBuilt, refuse } from "../../report.ts";
import { absoluteValue } from "../../semantics/arithmetic.ts";
import { isoType } from "../../semantics/moments.ts";
import { asTextType, isMoment } from "../../semantics/operand.ts";
import { copyBytes } from "../../semantics/text.ts";
import { describeType, numeric, sizeOf } from "../../semantics/types.ts";
import { externalValue, storeExternal } from "../external-fields.ts";
import type { ModuleState } from "../scope.ts";
import type { InputField } from "./input-fields.ts";
import type { RecordType } from "./inputs.ts";

export type KeyEntry = "level" | "match";

function widthOfField({ external: { type }, field }: InputField): number {
  if (type.kind === "number" && (type.format === "packed" || type.format === "zoned"))
    return type.digits;
  if (isMoment(type)) return sizeOf(isoType(type.kind, type.fraction));
  if (asTextType(type)?.prefix !== 0)
    refuse(field.at, "entry", `${describeType(type)} cannot be a control field or a match field`);
  return sizeOf(type);
}

/** Those that are related to the record's own indicator take the place of those that are related to none. */
export function keyFields(
  { fields, indicator }: RecordType,
  entry: KeyEntry,
  number: number,
): InputField[] {
  const all = fields.filter((field) => field[entry] === number);
  const related = all.filter(({ relation }) => relation);
  const foreign = related.find(({ relation }) => relation?.indicator !== indicator?.indicator);
  if (foreign)
    notBuilt(
      foreign.field.at,
      "a control field or match field that is related to an indicator of no OR line",
    );
  return related.length > 0 ? related : all;
}

/** The length of these keys, which must be the same wherever there is one. */
export function commonWidth(keys: InputField[][]): number {
  const present = keys.filter((fields) => fields.length > 0);
  const widths = present.map((fields) =>
    fields.reduce((sum, field) => sum + widthOfField(field), 0),
  );
  const odd = widths.findIndex((width) => width !== widths[0]);
  if (odd >= 0)
    refuse(
      present[odd][0].field.at,
      "entry",
      `this key has ${widths[odd]} positions here, and ${widths[0]} in an earlier record`,
    );
  return widths[0] ?? 0;
}

export function emitKey(
  code: Code,
  fields: InputField[],
  record: Expression,
  key: Expression,
  module: ModuleState,
): void {
  let end = 0;
  for (const field of fields) {
    const { type } = field.external;
    const [address, width] = [i32.add(key, end), widthOfField(field)];
    const value = externalValue(
      field.external,
      i32.add(record, field.offset),
      field.field.at,
      module,
    );
    if (type.kind === "number")
      storeExternal(
        code,
        { type: numeric("zoned", width, type.decimals) },
        address,
        absoluteValue(value, value.at),
      );
    else if (isMoment(type))
      storeExternal(code, { type: isoType(type.kind, type.fraction) }, address, value);
    else copyBytes(code, address, i32.add(record, field.offset), width);
    end += width;
  }
}
