// Parses what follows an operation code in free form, or stands in the extended factor 2.
import { refuse } from "../../report.ts";
import type { Calculation, Expression, OperationSyntax } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { parseExpression, parseList, parseOperand, parseTarget } from "./expressions.ts";

const ASSIGNMENT_OPERATORS = new Set(["=", "+=", "-=", "*=", "/=", "**="]);

export function acceptAssignmentOperator(cursor: Cursor): string | undefined {
  const { kind, text } = cursor.peek();
  return kind === "symbol" && ASSIGNMENT_OPERATORS.has(text) ? cursor.next().text : undefined;
}

export function requireExpression(cursor: Cursor, { opcode }: Calculation): Expression {
  if (cursor.atEnd)
    refuse(cursor.peek(), "expressionMissing", `${opcode} needs an expression here`);
  return parseExpression(cursor);
}

function parseAssignment(cursor: Cursor, calculation: Calculation): void {
  const target = parseTarget(cursor);
  calculation.operator =
    acceptAssignmentOperator(cursor) ??
    refuse(cursor.peek(), "assignmentExpected", "= is expected here");
  calculation.operands = [target, requireExpression(cursor, calculation)];
}

/** The start of an expression that goes on wrongly is not kept, since checking it would add errors. */
function parseSingle(cursor: Cursor, calculation: Calculation): void {
  const expression = requireExpression(cursor, calculation);
  cursor.expectEnd();
  calculation.operands = [expression];
}

/** Gives the index, the start, the limit and the step. */
function parseFor(cursor: Cursor, calculation: Calculation): void {
  const index = parseTarget(cursor);
  const start = cursor.accept("=") ? parseExpression(cursor) : undefined;
  let [limit, step]: (Expression | undefined)[] = [];
  for (;;) {
    if (!step && cursor.accept("BY")) {
      step = parseExpression(cursor);
    } else if (!limit && (cursor.accept("TO") || cursor.accept("DOWNTO"))) {
      calculation.operator = cursor.previous.text;
      limit = parseExpression(cursor);
    } else break;
  }
  calculation.operands = [index, start, limit, step];
}

function parseFactors(
  cursor: Cursor,
  calculation: Calculation,
  { free = [] }: OperationSyntax,
): void {
  const operands: Expression[] = [];
  const starts: number[] = [];
  const most = typeof free === "function" ? 3 : free.length;
  while (!cursor.atEnd && operands.length < most) {
    starts.push(cursor.index);
    operands.push(parseOperand(cursor));
  }
  const factors = typeof free === "function" ? free(operands) : free;
  if (operands.length > factors.length) cursor.index = starts[factors.length];
  for (const [index, factor] of factors.entries()) calculation[factor] = operands[index];
  const { kind, text } = cursor.peek();
  if (kind === "symbol" && text !== "*")
    refuse(cursor.peek(), "endOfExpression", "an expression here needs parentheses around it");
}

export function parseOperands(
  cursor: Cursor,
  calculation: Calculation,
  operation: OperationSyntax,
): void {
  switch (operation.syntax) {
    case "factors":
      parseFactors(cursor, calculation, operation);
      break;
    case "assignment":
      parseAssignment(cursor, calculation);
      break;
    case "for":
      parseFor(cursor, calculation);
      break;
    case "list":
      calculation.operands = parseList(cursor);
      break;
    case "sequence":
      do calculation.operands.push(requireExpression(cursor, calculation));
      while (!cursor.atEnd);
      break;
    default:
      if (operation.syntax === "expression" || !cursor.atEnd) parseSingle(cursor, calculation);
  }
  cursor.expectEnd();
}
