// Parses fixed-form calculation specifications.
import { didYouMean } from "../../../core/spelling.ts";
import { type SourceLine, spanning } from "../../position.ts";
import { refuse } from "../../report.ts";
import type { Calculation, Expression, IndicatorTest, OperationSyntax } from "./ast.ts";
import { badEntry, choiceEntry, entry, indicatorEntry, isBlank, numberEntry } from "./columns.ts";
import { Cursor } from "./cursor.ts";
import { parseList } from "./expressions.ts";
import { Lexer, tokensOf } from "./lexer.ts";
import { parseOperands } from "./operands.ts";
import type { Outline } from "./outline.ts";

const EXTENDED_START = 35;
const LINE_END = 80;
const LEVELS = ["L0", "L1", "L2", "L3", "L4", "L5", "L6", "L7", "L8", "L9", "LR", "SR", "AN", "OR"];

function factor(line: SourceLine, first: number, last: number): Expression | undefined {
  const items = parseList(new Cursor(tokensOf(line, first - 1, last), entry(line, first)));
  return items.length > 1
    ? { kind: "list", items, at: spanning(items[0].at, items[items.length - 1].at) }
    : items[0];
}

function parseFactors(line: SourceLine, calculation: Calculation): void {
  calculation.factor2 = factor(line, 36, 49);
  calculation.result = factor(line, 50, 63);
  const length = entry(line, 64, 68);
  const decimals = numberEntry(line, 69, 70, "a number of decimal places");
  if (length.text !== "") {
    if (!/^[+-]?\s*\d+$/.test(length.text)) badEntry(length, "a field length");
    calculation.resultLength = {
      length: Number(length.text.replace(/\s/g, "")),
      decimals,
      adjusts: /^[+-]/.test(length.text),
    };
  }
  calculation.resulting = [71, 73, 75].map((position) => indicatorEntry(line, position));
}

export class FixedCalculationParser {
  private conditions: IndicatorTest[][] = [];
  private level: string | undefined;

  constructor(private readonly outline: Outline) {}

  calculations(lines: SourceLine[]): void {
    for (let index = 0; index < lines.length; ) {
      const group = [lines[index]];
      const isSql = /^\/EXEC\s+SQL/.test(entry(group[0], 7, LINE_END).text);
      const continues = (line: SourceLine): boolean =>
        isSql ? entry(line, 7).text === "+" : isBlank(line, 7, EXTENDED_START);
      while (++index < lines.length && continues(lines[index])) group.push(lines[index]);
      const ended =
        isSql && index < lines.length && entry(lines[index], 7, 15).text === "/END-EXEC";
      if (ended) index++;
      this.outline.report.attempt(() => (isSql ? this.sql(group, ended) : this.calculation(group)));
    }
  }

  private sql(lines: SourceLine[], ended: boolean): void {
    const at = entry(lines[0], 7, 15);
    if (!ended) refuse(at, "syntax", "this SQL statement has no /END-EXEC");
    const sql = lines.map((line, index) => {
      const part = entry(line, index === 0 ? line.text.search(/sql/i) + 4 : 8, LINE_END);
      return { text: part.spelling, at: part };
    });
    this.outline.addCalculation({
      opcode: "EXEC SQL",
      extenders: "",
      at,
      free: false,
      resulting: [],
      operands: [],
      sql,
    });
  }

  /** Indicators may stand on lines of their own, joined by AN and OR, above the operation. */
  private readConditions(line: SourceLine): void {
    const level = choiceEntry(line, 7, 8, LEVELS, "a control level");
    const test = indicatorEntry(line, 10, choiceEntry(line, 9, 9, ["N"], "N or blank") === "N");
    if (level !== "AN" && level !== "OR") {
      if (this.conditions.length > 0)
        this.outline.report.error(
          this.conditions[0][0].at,
          "entry",
          "this indicator conditions no operation",
        );
      this.conditions = test ? [[test]] : [];
      this.level = level === "" || level === "SR" ? undefined : level;
    } else if (!test || this.conditions.length === 0) {
      refuse(
        entry(line, 7, 8),
        "entry",
        `${level} needs an indicator on this line and on the one before`,
      );
    } else if (level === "AN") {
      this.conditions[this.conditions.length - 1].push(test);
    } else {
      this.conditions.push([test]);
    }
  }

  private operation(line: SourceLine, calculation: Calculation): OperationSyntax {
    const at = entry(line, 26, 35);
    const { operations } = this.outline;
    const operation = operations.get(calculation.opcode);
    if (operation) return operation;
    const hint =
      didYouMean(calculation.opcode, operations.keys()) ?? "it belongs in positions 26 to 35";
    refuse(
      at,
      "operationCode",
      at.text === "" ? "the operation code is missing" : `${at.text} is not an operation code`,
      hint,
    );
  }

  private calculation([line, ...more]: SourceLine[]): void {
    this.readConditions(line);
    if (isBlank(line, 12, LINE_END) && more.length === 0) return;
    const at = entry(line, 26, 35);
    const [, opcode = at.text, extenders = ""] = /^([^\s(]+)\s*\(([^)]*)\)$/.exec(at.text) ?? [];
    const conditions = this.conditions.length > 0 ? this.conditions : undefined;
    const calculation: Calculation = {
      opcode,
      extenders: extenders.replaceAll(" ", ""),
      at,
      free: false,
      level: this.level,
      conditions,
      resulting: [],
      operands: [],
      broken: true,
    };
    this.conditions = [];
    const operation = this.operation(line, calculation);
    this.outline.addCalculation(calculation);

    calculation.factor1 = factor(line, 12, 25);
    if (operation.syntax === "factors") {
      parseFactors(line, calculation);
      if (more.length > 0)
        refuse(
          entry(more[0], 36, LINE_END),
          "entry",
          `${opcode} has no extended factor 2 that this could continue`,
        );
    } else {
      const lexer = new Lexer();
      for (const part of [line, ...more]) lexer.feed(part, EXTENDED_START, LINE_END);
      parseOperands(new Cursor(lexer.take(), at), calculation, operation);
    }
    calculation.broken = false;
  }
}
