// Hints for a free-form statement that does not parse because it is written as in another language.
import type { Token } from "./lexer.ts";

/** Each pattern is tried on the statement's tokens with blanks between them. The first that fits wins. */
const SLIPS: [RegExp, string][] = [
  [/["‘’“”`]/, "a literal stands between straight single quotes"],
  [/(^| )(\/ \*|\* \/)( |$)/, "a comment starts with // and runs to the end of its line"],
  [/[{}]/, "RPG has no braces: a group ends with ENDIF, ENDDO, ENDFOR or ENDSL"],
  [/[[\]]/, "an index stands in parentheses"],
  [/ [!¬^] =/, "write <> for not equal"],
  [/ = = /, "write = to compare"],
  [/ = [<>] /, "write <= or >="],
  [/ : = /, "write = to assign"],
  [/ & & /, "write AND"],
  [/ \| \| /, "write OR, or + to join text"],
  [/!/, "write NOT"],
  [/ % /, "%REM gives a remainder"],
  [/ (\+ \+|- -)$/, "write += 1 or -= 1"],
  [/^ELSE IF /, "write ELSEIF, or put a semicolon after ELSE"],
  [/^(IF|ELSEIF|WHEN) .* THEN( |$)/, "RPG has no THEN: a semicolon ends the condition"],
  [/^(DO )?WHILE [^=]/, "write DOW"],
  [/^(DO )?UNTIL [^=]/, "write DOU"],
  [/^BREAK$/, "write LEAVE"],
  [/^CONTINUE$/, "write ITER"],
  [/\([^)]* ,/, "RPG separates arguments with a colon"],
];

function written({ kind, text, line, column, length }: Token): string {
  const source = line.text.slice(column - 1, column - 1 + length);
  if (kind === "name" || kind === "builtin" || kind === "symbol") return text;
  // To the lexer, the comma in (a,1) is a decimal point.
  if (kind === "number") return source.startsWith(",") ? ", 0" : "0";
  return kind === "error" && length === 1 ? source : "0";
}

/** Beyond this, the patterns would cost more than a hint is worth. */
const MOST_TOKENS = 500;

export function slipIn(tokens: Token[]): string | undefined {
  const statement = tokens.slice(0, MOST_TOKENS).map(written).join(" ");
  return SLIPS.find(([pattern]) => pattern.test(statement))?.[1];
}
