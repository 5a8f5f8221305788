// Select and omit rules, as a test of a record.
import type {
  Comparison,
  PlacedField,
  RecordBuffer,
  SelectionRule,
  SelectionTest,
} from "../../compiler/files/description.ts";
import { MAX_DIGITS, numeric, sizeOf, type Type } from "../../compiler/semantics/types.ts";
import type { Fields } from "./fields.ts";
import { compareBytes, KeyPart } from "./keys.ts";
import { fieldMapping } from "./mapping.ts";

export type RecordTest = (record: Uint8Array) => boolean;
type Operand = SelectionTest["operands"][number];

const HOLDS: Record<Comparison, (order: number) => boolean> = {
  EQ: (order) => order === 0,
  NE: (order) => order !== 0,
  LT: (order) => order < 0,
  LE: (order) => order <= 0,
  GT: (order) => order > 0,
  GE: (order) => order >= 0,
};

/** A type that holds the field and all that it is compared with. */
function commonType({ type }: PlacedField, operands: Operand[], others: PlacedField[]): Type {
  const texts = operands.flatMap((operand) =>
    operand.kind === "text" || operand.kind === "number" ? [operand.text] : [],
  );
  if (type.kind === "text") {
    const lengths = others.map((other) => (other.type.kind === "text" ? other.type.length : 0));
    return {
      ...type,
      length: Math.max(type.length, ...lengths, ...texts.map(({ length }) => length)),
    };
  }
  if (type.kind !== "number") return type;
  const shapes = [
    ...[type, ...others.map((other) => other.type)].map((each) =>
      each.kind === "number" ? [each.digits - each.decimals, each.decimals] : [0, 0],
    ),
    ...texts.map((text) => `${text.replace(/^[-+]/, "")}.`.split(".").map(({ length }) => length)),
  ];
  const [whole, decimals] = [0, 1].map((part) => Math.max(...shapes.map((shape) => shape[part])));
  const fits = whole + decimals === type.digits;
  return fits ? type : numeric("packed", Math.min(whole + decimals, MAX_DIGITS), decimals);
}

function testOf(fields: Fields, buffer: RecordBuffer, test: SelectionTest): RecordTest {
  const named = (name: string): PlacedField =>
    buffer.fields.find((each) => each.name === name) as PlacedField;
  const field = named(test.field);
  const others = test.operands.flatMap((each) => (each.kind === "field" ? [named(each.name)] : []));
  const type = commonType(field, test.operands, others);
  const common: PlacedField = {
    ...field,
    type,
    offset: 0,
    nullOffset: sizeOf(type),
    nullable: true,
  };
  const part = new KeyPart(type, true, { descending: false, order: "signed" });
  const value = new Uint8Array(sizeOf(type) + 1);
  const keyOf = (operand: Operand): ((record: Uint8Array) => Uint8Array) => {
    const key = new Uint8Array(part.width);
    if (operand.kind !== "field") {
      fields.writeLiteral(value, common, operand);
      part.write(value, common, key, 0);
      return () => key;
    }
    const convert = fieldMapping(fields, named(operand.name), common);
    return (record) => {
      convert(record, value);
      part.write(value, common, key.fill(0), 0);
      return key;
    };
  };
  const own = keyOf({ kind: "field", name: test.field });
  const operands = test.operands.map(keyOf);
  const { operator } = test;
  return (record) => {
    const key = own(record);
    const orders = operands.map((operand) => compareBytes(key, operand(record)));
    if (operator === "VALUES") return orders.includes(0);
    return operator === "RANGE" ? orders[0] >= 0 && orders[1] <= 0 : HOLDS[operator](orders[0]);
  };
}

/** Undefined if there are no rules. */
export function selectionTest(
  fields: Fields,
  buffer: RecordBuffer,
  rules: SelectionRule[],
): RecordTest | undefined {
  if (rules.length === 0) return undefined;
  const tests = rules.map((rule) => rule.tests.map((test) => testOf(fields, buffer, test)));
  return (record) => {
    const first = tests.findIndex((all) => all.every((test) => test(record)));
    return first < 0 ? rules[rules.length - 1].kind === "omit" : rules[first].kind === "select";
  };
}
