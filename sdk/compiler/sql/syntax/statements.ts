// Parses statements: the parser's front door.
import { didYouMean } from "../../../core/spelling.ts";
import { fail, unsupported } from "../errors.ts";
import type {
  DeclareCursor,
  Expression,
  Fetch,
  GetDiagnostics,
  Parsed,
  SelectStatement,
  Statement,
} from "./ast.ts";
import { deletion, insert, isolation, merge, update } from "./changes.ts";
import { alter, create, drop, label, temporaryTable } from "./definitions.ts";
import { expression } from "./expressions.ts";
import { statementTokens, type Token } from "./lexer.ts";
import { into, query, rowCount } from "./queries.ts";
import { Reader } from "./reader.ts";

type Unplaced<T> = T extends unknown ? Omit<T, "at"> : never;
type Rule = (reader: Reader) => Unplaced<Statement>;

const UNBUILT =
  "ALLOCATE ASSOCIATE BEGIN CONNECT DEALLOCATE DESCRIBE DISCONNECT FREE GRANT HOLD INCLUDE LOCK REFRESH RELEASE RENAME REVOKE SAVEPOINT SIGNAL TRANSFER".split(
    " ",
  );

function selectStatement(reader: Reader): SelectStatement {
  const statement: SelectStatement = { kind: "select", query: query(reader) };
  if (reader.is("INTO ?") && reader.next())
    statement.intoMarkers = reader.list(() => reader.expect("?")).length;
  statement.into = reader.into ?? into(reader);
  for (;;) {
    Object.assign(statement, isolation(reader));
    if (reader.choose("FOR READ ONLY", "FOR FETCH ONLY")) {
      statement.readOnly = true;
    } else if (reader.take("FOR UPDATE")) {
      statement.forUpdate = reader.take("OF") ? reader.list(() => reader.identifier()) : [];
    } else if (reader.take("OPTIMIZE FOR")) {
      if (!reader.take("ALL")) reader.integer();
      reader.expect("ROWS", "ROW");
    } else {
      return statement;
    }
  }
}

/** `SET :a = x, (:b, :c) = (y, z)` is `VALUES (x, y, z) INTO :a, :b, :c`. */
function setVariables(reader: Reader): SelectStatement {
  const { at } = reader;
  const targets: number[] = [];
  const items = reader.list(() => {
    const hosts = reader.is("(")
      ? reader.parenthesized(() => reader.list(() => reader.host()))
      : [reader.host()];
    targets.push(...hosts);
    reader.expect("=");
    return expression(reader);
  });
  const rows: Expression[] = [{ kind: "row", items, at }];
  return {
    kind: "select",
    query: { common: [], body: { kind: "values", rows }, order: [], at },
    into: targets,
  };
}

function optionValue(reader: Reader): string {
  if (reader.is("("))
    return reader
      .parenthesized(() => reader.list(() => reader.integer()))
      .map(Number)
      .join(",");
  const star = reader.take("*") ? "*" : "";
  if (reader.peek().kind === "end" || reader.is(",")) reader.unexpected("the option's value");
  const value = star + reader.next().text;
  return reader.take("/") ? `${value}/${reader.identifier()}` : value;
}

const setOption: Rule = (reader) => {
  const options = [];
  do {
    const { at } = reader;
    const name = reader.identifier();
    reader.expect("=");
    options.push({ name, value: optionValue(reader), at });
  } while (reader.take(",") || reader.isIdentifier());
  return { kind: "setOption", options };
};

const set: Rule = (reader) => {
  if (reader.is(":") || reader.is("(")) return setVariables(reader);
  if (reader.take("OPTION")) return setOption(reader);
  // Functions are built in, so the library list is the only path that there is.
  if (reader.choose("PATH * LIBL", "PATH = * LIBL")) return { kind: "remark" };
  if (!reader.choose("SCHEMA", "CURRENT SCHEMA", "CURRENT_SCHEMA"))
    unsupported(`SET ${reader.is("RESULT") ? "RESULT SETS" : reader.peek().text}`, reader.at);
  reader.take("=");
  if (reader.take("DEFAULT")) return { kind: "setSchema" };
  const schema = expression(reader);
  return {
    kind: "setSchema",
    schema:
      schema.kind === "column" ? { kind: "string", text: schema.path[0], at: schema.at } : schema,
  };
};

function declareCursor(reader: Reader, cursor: string): DeclareCursor {
  reader.refuse("SENSITIVE", "DYNAMIC SCROLL");
  const insensitive = reader.choose("ASENSITIVE", "INSENSITIVE") === "INSENSITIVE";
  const scroll = reader.choose("NO SCROLL", "SCROLL") === "SCROLL";
  reader.expect("CURSOR");
  const hold = reader.choose("WITH HOLD", "WITHOUT HOLD") === "WITH HOLD";
  reader.refuse("WITH RETURN", "WITH EXTENDED INDICATORS");
  reader.take("WITHOUT RETURN");
  reader.expect("FOR");
  const source = reader.peek(1).kind === "end" ? reader.identifier() : selectStatement(reader);
  return { kind: "declareCursor", cursor, scroll, hold, insensitive, source };
}

const declare: Rule = (reader) => {
  if (reader.take("GLOBAL TEMPORARY TABLE")) return temporaryTable(reader);
  if (reader.is(":")) unsupported("DECLARE VARIABLE", reader.at);
  const [name] = reader.list(() => reader.identifier());
  if (reader.is("PROCEDURE")) unsupported("DECLARE PROCEDURE", reader.at);
  return reader.take("STATEMENT") ? { kind: "remark" } : declareCursor(reader, name);
};

function using(reader: Reader): number[] {
  if (!reader.take("USING")) return [];
  reader.refuse("SQL DESCRIPTOR", "DESCRIPTOR", "SUBSET");
  return reader.list(() => reader.host());
}

function fetch(reader: Reader): Fetch {
  const isName = reader.peek(1).kind === "end" || reader.is("INTO", 1) || reader.is("FOR", 1);
  const written = isName
    ? undefined
    : reader.choose("NEXT", "PRIOR", "FIRST", "LAST", "BEFORE", "AFTER", "CURRENT", "RELATIVE");
  const distance = written === "RELATIVE" ? rowCount(reader) : undefined;
  reader.take("FROM");
  const cursor = reader.identifier();
  const rows = reader.take("FOR") ? rowCount(reader) : undefined;
  if (rows) reader.expect("ROWS");
  reader.refuse("USING");
  return {
    kind: "fetch",
    cursor,
    orientation: written ?? "NEXT",
    distance,
    rows,
    into: into(reader) ?? [],
  };
}

function getDiagnostics(reader: Reader): GetDiagnostics {
  reader.refuse("STACKED", "DESCRIPTOR", "SQL DESCRIPTOR");
  reader.take("CURRENT");
  reader.expect("DIAGNOSTICS");
  const condition = reader.choose("CONDITION", "EXCEPTION") ? rowCount(reader) : undefined;
  const items = reader.list(() => {
    const target = reader.host();
    reader.expect("=");
    return { target, at: reader.at, item: reader.identifier() };
  });
  return { kind: "getDiagnostics", condition, items };
}

const whenever: Rule = (reader) => {
  const condition = reader.expect("NOT FOUND", "SQLERROR", "SQLWARNING");
  if (reader.expect("CONTINUE", "GOTO", "GO TO") === "CONTINUE")
    return { kind: "whenever", condition };
  reader.take(":");
  return { kind: "whenever", condition, label: reader.identifier() };
};

const truncate: Rule = (reader) => {
  reader.take("TABLE");
  const table = reader.name();
  reader.choose("DROP STORAGE", "REUSE STORAGE");
  reader.take("IGNORE DELETE TRIGGERS");
  const restartIdentity =
    reader.choose("CONTINUE IDENTITY", "RESTART IDENTITY") === "RESTART IDENTITY";
  reader.take("IMMEDIATE");
  return { kind: "truncate", table, restartIdentity };
};

function endOfWork(kind: "commit" | "rollback"): Rule {
  return (reader) => {
    reader.take("WORK");
    reader.refuse("TO SAVEPOINT");
    if (kind === "rollback" && reader.is("HOLD")) unsupported("ROLLBACK HOLD", reader.at);
    return { kind, hold: reader.take("HOLD") };
  };
}

const callProcedure: Rule = (reader) => {
  if (reader.is(":")) unsupported("CALL of a name in a variable", reader.at);
  const name = reader.name();
  const args =
    reader.take("( )") || !reader.is("(")
      ? []
      : reader.parenthesized(() => reader.list(() => expression(reader)));
  return { kind: "call", name, args };
};

const prepare: Rule = (reader) => {
  const name = reader.identifier();
  reader.refuse("INTO", "USING", "ATTRIBUTES");
  reader.expect("FROM");
  return { kind: "prepare", name, text: expression(reader) };
};

const remark: Rule = () => ({ kind: "remark" });

/** By the words that start a statement, which are taken before its rule is run. */
const RULES: Record<string, Rule> = {
  ALTER: alter,
  "BEGIN DECLARE SECTION": remark,
  CALL: callProcedure,
  CLOSE: (reader) => ({ kind: "close", cursor: reader.identifier() }),
  // A comment is kept only in the catalog views, which we lack. Its object must still exist.
  "COMMENT ON": (reader) => ({ ...label(reader), text: undefined, columns: [] }),
  COMMIT: endOfWork("commit"),
  CREATE: create,
  DECLARE: declare,
  DELETE: deletion,
  DROP: drop,
  "END DECLARE SECTION": remark,
  "EXECUTE IMMEDIATE": (reader) => ({ kind: "executeImmediate", text: expression(reader) }),
  EXECUTE: (reader) => ({ kind: "execute", name: reader.identifier(), using: using(reader) }),
  FETCH: fetch,
  GET: getDiagnostics,
  "INCLUDE SQLCA": remark,
  "LABEL ON": label,
  "MERGE INTO": merge,
  OPEN: (reader) => ({ kind: "open", cursor: reader.identifier(), using: using(reader) }),
  PREPARE: prepare,
  ROLLBACK: endOfWork("rollback"),
  SET: set,
  TRUNCATE: truncate,
  UPDATE: update,
  WHENEVER: whenever,
};

function statement(reader: Reader): Unplaced<Statement> {
  if (["SELECT", "WITH", "VALUES", "("].some((word) => reader.is(word)))
    return selectStatement(reader);
  if (reader.peek().kind === "command") return { kind: "command", text: reader.next().text };
  if (reader.is("INSERT")) return insert(reader);
  const start = reader.choose(...Object.keys(RULES));
  if (start) return RULES[start](reader);
  const { text, at } = reader.peek();
  if (UNBUILT.includes(text)) unsupported(`the statement ${text}`, at);
  const hint = didYouMean(text, ["SELECT", "INSERT", "VALUES", ...Object.keys(RULES)]);
  fail("syntax", `${text.slice(0, 40)} starts no SQL statement${hint ? `; ${hint}` : ""}`, at);
}

export function parseTokens(tokens: Token[]): Parsed {
  const reader = new Reader(tokens, { query, insert });
  const parsed = { at: reader.at, ...statement(reader) } as Statement;
  if (reader.peek().kind !== "end") reader.unexpected("the end of the statement");
  return { statement: parsed, hosts: reader.hosts, markers: reader.markers };
}

/** Parses a text that holds one statement. `embedded` says that it stands in a program. */
export function parseStatement(text: string, embedded = false): Parsed {
  const [first, second] = statementTokens(text, embedded);
  if (!first) fail("syntax", "there is no statement here", 0);
  const parsed = parseTokens(first);
  if (second) fail("syntax", "only one statement can stand here", second[0].at);
  return parsed;
}

export function parseScript(text: string): Parsed[] {
  return Array.from(statementTokens(text), parseTokens);
}
