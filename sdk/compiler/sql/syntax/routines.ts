// Parses CREATE FUNCTION, after the function's name.
import { unsupported } from "../errors.ts";
import type { Name, Routine } from "./ast.ts";
import { dataType } from "./data-types.ts";
import { expression } from "./expressions.ts";
import type { Reader } from "./reader.ts";

/** They allow or promise what makes no difference here. */
const WITHOUT_EFFECT = [
  "NO SQL",
  "CONTAINS SQL",
  "READS SQL DATA",
  "NO EXTERNAL ACTION",
  "NOT FENCED",
  "FENCED",
  "ALLOW PARALLEL",
  "DISALLOW PARALLEL",
  "NO DBINFO",
  "NO SCRATCHPAD",
  "NO FINAL CALL",
  "STATIC DISPATCH",
  "CALLED ON NULL INPUT",
  "NOT DETERMINISTIC",
  "NOT SECURED",
  "PROGRAM TYPE MAIN",
  "LANGUAGE SQL",
  "LANGUAGE RPGLE",
  "LANGUAGE RPG",
  "LANGUAGE CL",
];
const TYPE_WORDS = ["PRECISION", "VARYING", "LARGE", "CCSID", "FOR"];

function parameter(reader: Reader): Routine["parameters"][number] {
  const isNamed = reader.isIdentifier(1) && !TYPE_WORDS.some((word) => reader.is(word, 1));
  return { name: isNamed ? reader.identifier() : undefined, type: dataType(reader) };
}

function programName(reader: Reader): Name {
  const { kind, at } = reader.peek();
  if (kind !== "string") return reader.name();
  const [name, schema] = reader.string().toUpperCase().split(/[./]/).reverse();
  return name.includes("(")
    ? unsupported("a function in a service program", at)
    : { schema, name, at };
}

function returnedValue(reader: Reader): Routine["body"] {
  const { at } = reader;
  if (reader.is("BEGIN")) unsupported("a function with BEGIN and END", at);
  reader.expect("RETURN");
  return reader.is("SELECT")
    ? { kind: "subquery", query: reader.grammar.query(reader), at }
    : expression(reader);
}

export function routine(reader: Reader): Routine {
  const parameters = reader.take("( )")
    ? []
    : reader.parenthesized(() => reader.list(() => parameter(reader)));
  reader.refuse("RETURNS TABLE");
  reader.expect("RETURNS");
  const returns = dataType(reader);
  const said = new Set<string>();
  let [program, specific]: [Name?, string?] = [];
  while (reader.peek().kind !== "end" && !reader.is("RETURN") && !reader.is("BEGIN")) {
    const phrase = reader.choose(
      "RETURNS NULL ON NULL INPUT",
      "DETERMINISTIC",
      "PARAMETER STYLE SQL",
      "EXTERNAL NAME",
      "SPECIFIC",
      ...WITHOUT_EFFECT,
    );
    said.add(
      phrase ??
        unsupported(`${reader.peek().text} ${reader.peek(1).text} in a function`, reader.at),
    );
    if (phrase === "EXTERNAL NAME") program = programName(reader);
    if (phrase === "SPECIFIC") specific = reader.name().name;
  }
  const head = { parameters, returns, skipsNulls: said.has("RETURNS NULL ON NULL INPUT") };
  if (!program) return { ...head, body: returnedValue(reader) };
  if (!said.has("DETERMINISTIC") || !said.has("PARAMETER STYLE SQL"))
    unsupported("an external function without DETERMINISTIC and PARAMETER STYLE SQL", program.at);
  return { ...head, body: { kind: "program", name: program, specific } };
}
