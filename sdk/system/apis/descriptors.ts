// What a procedure can learn of its own arguments: their operational descriptors, and whether they are there.
import { sizeOf, type TextType, type Type, widthOf } from "../../compiler/semantics/types.ts";
import { escapeMessage } from "../exception.ts";
import { ApiCall, type ApiFamily } from "./api.ts";

const ELEMENT_DESCRIPTOR = 2;
const ARRAY_DESCRIPTOR = 3;
const OTHER_TYPE = 1;
/** By the size of the length prefix. */
const TEXT_TYPES = { char: { 0: 2, 2: 4, 4: 5 }, double: { 0: 9, 2: 11, 4: 12 } };

/** The call of the procedure that is asking, and the index of the argument that it asks about. */
function asked(call: ApiCall, position: number): [ApiCall, number] {
  const own = new ApiCall(call.job, call.job.entries.current().frame);
  if (position < 1 || position > own.args.length) throw escapeMessage("CEE3005", position);
  return [own, position - 1];
}

function describedType(own: ApiCall, index: number): Type {
  const type = own.has(index) ? own.described(index) : undefined;
  if (!type) throw escapeMessage("CEE0502", index + 1);
  return type;
}

/** A data structure counts as text. */
function asText(type: Type): Pick<TextType, "unit" | "prefix" | "length"> | undefined {
  if (type.kind === "structure") return { unit: "char", prefix: 0, length: type.size };
  return type.kind === "text" ? type : undefined;
}

function typeCode(type: Type): number {
  const text = asText(type);
  return text ? TEXT_TYPES[text.unit === "char" ? "char" : "double"][text.prefix] : OTHER_TYPE;
}

function retrieveDescriptor(call: ApiCall): void {
  const type = describedType(...asked(call, call.at(0).int()));
  const length = type.kind === "text" ? type.length * widthOf(type) : sizeOf(type);
  const kind = type.kind === "array" ? ARRAY_DESCRIPTOR : ELEMENT_DESCRIPTOR;
  for (const [index, value] of [kind, typeCode(type), 0, 0, length].entries())
    call.at(index + 1).setInt(value);
}

function describeString(call: ApiCall): void {
  const [own, index] = asked(call, call.at(0).int());
  const type = describedType(own, index);
  const text = asText(type);
  if (!text) throw escapeMessage("CEE0505", index + 1);
  const prefix = own.at(index).view(text.prefix);
  const current = text.prefix ? prefix.reduce((length, byte) => length * 256 + byte) : text.length;
  for (const [position, value] of [typeCode(type), current, text.length].entries())
    call.at(position + 1).setInt(value);
}

function testArgument(call: ApiCall): void {
  const [own, index] = asked(call, call.at(1).int());
  call.at(0).setInt(Number(own.has(index)));
}

export const DESCRIPTOR_PROCEDURES: ApiFamily = {
  CEEDOD: { feedback: 6, run: retrieveDescriptor },
  CEEGSI: { feedback: 4, run: describeString },
  CEETSTA: { feedback: 2, run: testArgument },
};
