// Parses INSERT, UPDATE, DELETE and MERGE.
import type { Assignment, Change, Insert, Isolated, Isolation, Merge, MergeAction } from "./ast.ts";
import { expression } from "./expressions.ts";
import { alias, query, rowCount, tableReference } from "./queries.ts";
import type { Reader } from "./reader.ts";

/** By the names that WITH and the option COMMIT have for them. */
export const ISOLATIONS: Record<string, Isolation> = {
  NC: "*NONE",
  NONE: "*NONE",
  UR: "*CHG",
  CHG: "*CHG",
  CS: "*CS",
  RS: "*ALL",
  ALL: "*ALL",
};

export function isolation(reader: Reader): Isolated {
  reader.refuse("WITH RR");
  const level = reader.take("WITH") ? reader.expect(...Object.keys(ISOLATIONS)) : undefined;
  reader.refuse("SKIP LOCKED DATA", "USE CURRENTLY COMMITTED", "USE AND KEEP", "KEEP LOCKS");
  reader.take("WAIT FOR OUTCOME");
  return level ? { isolation: ISOLATIONS[level] } : {};
}

function overriding(reader: Reader): Insert["overriding"] {
  if (!reader.take("OVERRIDING")) return undefined;
  const whose = reader.expect("SYSTEM", "USER");
  reader.expect("VALUE");
  return whose;
}

function columnName(reader: Reader): string {
  const first = reader.identifier();
  return reader.take(".") ? columnName(reader) : first;
}

function columnNames(reader: Reader): string[] | undefined {
  if (!reader.is("(") || reader.opensQuery()) return undefined;
  return reader.parenthesized(() => reader.list(() => columnName(reader)));
}

function assignments(reader: Reader): Assignment[] {
  reader.expect("SET");
  return reader.list(() => {
    const columns = reader.take("ROW") ? undefined : (columnNames(reader) ?? [columnName(reader)]);
    reader.expect("=");
    return { columns, value: expression(reader) };
  });
}

export function insert(reader: Reader): Insert {
  reader.expect("INSERT INTO");
  const head = {
    table: reader.name(),
    columns: columnNames(reader),
    overriding: overriding(reader),
  };
  const rows = reader.is(":") || reader.peek().kind === "number" ? rowCount(reader) : undefined;
  if (rows) reader.expect("ROWS");
  return { kind: "insert", ...head, rows, query: query(reader), ...isolation(reader) };
}

function selection(reader: Reader): Pick<Change, "where" | "cursor" | "isolation"> {
  if (reader.take("WHERE CURRENT OF")) return { cursor: reader.identifier() };
  const where = reader.take("WHERE") ? expression(reader) : undefined;
  reader.refuse("ORDER BY", "FETCH", "LIMIT");
  return { where, ...isolation(reader) };
}

export function update(reader: Reader): Change {
  const head = { table: reader.name(), alias: alias(reader), overriding: overriding(reader) };
  return { kind: "update", ...head, assignments: assignments(reader), ...selection(reader) };
}

export function deletion(reader: Reader): Change {
  reader.take("FROM");
  return {
    kind: "delete",
    table: reader.name(),
    alias: alias(reader),
    assignments: [],
    ...selection(reader),
  };
}

function mergeAction(reader: Reader, matched: boolean): MergeAction {
  reader.refuse("SIGNAL");
  if (matched)
    return reader.expect("UPDATE", "DELETE") === "DELETE"
      ? { kind: "delete" }
      : { kind: "update", assignments: assignments(reader) };
  reader.expect("INSERT");
  const columns = columnNames(reader);
  reader.expect("VALUES");
  return { kind: "insert", columns, values: expression(reader) };
}

export function merge(reader: Reader): Merge {
  const head = { table: reader.name(), alias: alias(reader) };
  reader.expect("USING");
  const source = tableReference(reader);
  reader.expect("ON");
  const on = expression(reader);
  const clauses: Merge["clauses"] = [];
  do {
    const matched = reader.expect("WHEN MATCHED", "WHEN NOT MATCHED") === "WHEN MATCHED";
    const condition = reader.take("AND") ? expression(reader) : undefined;
    reader.expect("THEN");
    clauses.push({ condition, action: mergeAction(reader, matched) });
  } while (reader.is("WHEN"));
  reader.take("ELSE IGNORE");
  reader.refuse("NOT ATOMIC");
  reader.take("ATOMIC");
  return { kind: "merge", ...head, source, on, clauses, ...isolation(reader) };
}
