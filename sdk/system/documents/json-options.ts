// The second operand of %PARSER and %GEN: a JSON object, with the names that YAJL's programs take.
import { DocumentStatus, documentError } from "./options.ts";

export interface JsonOptions {
  /** Not needed, since a path may start with any name for the outermost value. */
  document_name?: string;
  /** Put before a name that starts with a digit, which no subfield's can. */
  number_prefix?: string;
  /** A null leaves its subfield as it is, unless `value_null` is given and this is not. */
  skip_null?: boolean;
  value_null?: string;
  value_true?: string;
  value_false?: string;
  beautify?: boolean;
  "sequence type"?: string;
}

const OF_PARSER = {
  document_name: "string",
  number_prefix: "string",
  skip_null: "boolean",
  value_null: "string",
  value_true: "string",
  value_false: "string",
};
const OF_GENERATOR = { beautify: "boolean", "sequence type": "string" };

function objectIn(text: string): object {
  try {
    const value: unknown = JSON.parse(text.trim() || "{}");
    if (value && typeof value === "object") return value;
  } catch {
    // Reported below, like any other value that is no object.
  }
  throw documentError(
    DocumentStatus.Option,
    `the options of the JSON parser or generator must be a JSON object, not ${text.trim()}`,
  );
}

export function parseJsonOptions(text: string, opcode: string): JsonOptions {
  const known: Record<string, string> = opcode === "DATA-GEN" ? OF_GENERATOR : OF_PARSER;
  const options = objectIn(text);
  for (const [name, value] of Object.entries(options)) {
    const isSequenceType = name === "sequence type";
    if (typeof value !== known[name] || (isSequenceType && !/^(array|object)$/.test(value)))
      throw documentError(
        DocumentStatus.Option,
        `${opcode} does not support the option "${name}": ${JSON.stringify(value)}`,
      );
  }
  return options;
}
