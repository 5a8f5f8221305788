// Reads command definition source (CMD, PARM, ELEM, QUAL, DEP) into plain data.
import { SourceError } from "../../core/diagnostic.ts";
import type { SourceFile } from "../library.ts";
import { notBuilt, Report, refuse } from "../report.ts";
import type { SourceOptions } from "../rpg/syntax/source.ts";
import {
  type Given,
  integerIn,
  itemsIn,
  needed,
  type Operands,
  operandsOf,
  textIn,
} from "./operands.ts";
import { readCommands, type SourceCommand, startOf } from "./source.ts";

/** A constant of the source. */
export interface Constant {
  text: string;
  isHex?: boolean;
}

/** A parameter, or an element or qualifier of one. */
export interface Field {
  /** `*CHAR`, `*DEC` and so on, or ELEM or QUAL if it has `parts`. */
  type: string;
  parts: Field[];
  length: number;
  decimals: number;
  least: number;
  most: number;
  constant?: Constant;
  fallback?: Constant;
  /** From what is written to what is passed. */
  specials: Map<string, Constant>;
  singles: Map<string, Constant>;
  /** With RSTD(*YES). */
  values?: string[];
  /** RANGE and REL. A value that starts with & is another keyword's. */
  relations: [operator: string, value: string][];
  /** The bytes of the length that is passed before the value. */
  prefix: 0 | 2 | 4;
  returns: boolean;
  full: boolean;
  keepsCase: boolean;
  passesNull: boolean;
}

/** That a keyword is given, or that its value stands in a relation. */
export type Condition = [keyword: string, operator?: string, value?: string];

export interface Dependency {
  /** Missing for *ALWAYS. */
  when?: Condition;
  conditions: Condition[];
  /** How many must hold. */
  count: [operator: string, count: number];
  messageId: string;
}

export interface CommandSource {
  prompt: string;
  positional?: number;
  validityChecker?: string;
  parameters: Map<string, Field>;
  dependencies: Dependency[];
}

const COMMON =
  "CONSTANT RSTD DFT VALUES REL RANGE SPCVAL SNGVAL MIN MAX ALWUNPRT ALWVAR PGM DTAARA FILE FULL EXPR VARY PASSATR CASE CCSID DSPINPUT CHOICE CHOICEPGM INLPMTLEN PROMPT";
const CMD_KEYWORDS =
  "PROMPT PMTFILE MSGF TEXT MODE ALLOW ALWLMTUSR THDSAFE MLTTHDACN VLDCKR PMTOVRPGM HLPID HLPPNLGRP HLPSCHIDX CURLIB PRDLIB MAXPOS AUT";

/** The length that each type has without LEN. */
const LENGTHS: Record<string, number | undefined> = {
  "*CHAR": 32,
  "*CMDSTR": 256,
  "*CNAME": 10,
  "*DATE": 7,
  "*DEC": 15,
  "*GENERIC": 10,
  "*HEX": 1,
  "*INT2": 2,
  "*INT4": 4,
  "*LGL": 1,
  "*NAME": 10,
  "*NULL": 0,
  "*PNAME": 32,
  "*SNAME": 10,
  "*TIME": 6,
  "*UINT2": 2,
  "*UINT4": 4,
  "*VARNAME": 11,
  "*ZEROELEM": 0,
};

function constantIn(given: Given): Constant {
  return { text: textIn(given), isHex: given.tokens[0].kind === "hex" };
}

function mappings(given: Given | undefined): Map<string, Constant> {
  const pairs = itemsIn(given).map((item) => itemsIn(item));
  return new Map(pairs.map(([from, to = from]) => [textIn(from).trimEnd(), constantIn(to)]));
}

function wordsIn(given: Given | undefined): string[] {
  return itemsIn(given).map((item) =>
    item.tokens[0].kind === "variable" ? item.tokens[0].text : textIn(item),
  );
}

function relationsIn({ RANGE, REL }: Operands): Field["relations"] {
  const [[low, high], [operator, value]] = [wordsIn(RANGE), wordsIn(REL)];
  if (high !== undefined)
    return [
      ["*GE", low],
      ["*LE", high],
    ];
  return value === undefined ? [] : [[operator, value]];
}

class Reader {
  /** The ELEM or QUAL statements under each label. */
  readonly groups = new Map<string, SourceCommand[]>();
  private readonly open = new Set<string>();

  field(command: SourceCommand, operands: Operands): Field {
    const is = (keyword: string, value = "*YES"): boolean =>
      wordsIn(operands[keyword])[0] === value;
    const { CONSTANT, DFT, MIN, MAX, PASSATR } = operands;
    const given = operands.TYPE;
    const named = given ? textIn(given) : "*CHAR";
    if (named === "*X" || is("PASSATR"))
      notBuilt((PASSATR ?? (given as Given)).at, "TYPE(*X) or PASSATR(*YES)");
    const [type, parts] = named in LENGTHS ? [named, []] : this.group(named, given ?? command);
    const [length, decimals] = itemsIn(operands.LEN).map((item) => integerIn(item, 0, 32767));
    const isFixed = /INT|DATE|TIME/.test(type);
    return {
      type,
      parts,
      length: (isFixed ? undefined : length) ?? LENGTHS[type] ?? 0,
      decimals: decimals ?? (type === "*DEC" && length === undefined ? 5 : 0),
      least: MIN ? integerIn(MIN, 0, 300) : 0,
      most: MAX ? integerIn(MAX, 1, 300) : 1,
      constant: CONSTANT && constantIn(CONSTANT),
      fallback: DFT && constantIn(DFT),
      specials: mappings(operands.SPCVAL),
      singles: mappings(operands.SNGVAL),
      values: is("RSTD") ? wordsIn(operands.VALUES) : undefined,
      relations: relationsIn(operands),
      prefix: is("VARY") ? (wordsIn(operands.VARY)[1] === "*INT4" ? 4 : 2) : 0,
      returns: is("RTNVAL"),
      full: is("FULL"),
      keepsCase: is("CASE", "*MIXED"),
      passesNull: is("PASSVAL", "*NULL"),
    };
  }

  private group(label: string, { at }: Pick<Given, "at">): [string, Field[]] {
    const commands =
      this.groups.get(label) ??
      refuse(at, "undefinedName", `${label} is no type, and labels no ELEM or QUAL`);
    if (this.open.has(label)) refuse(at, "circular", `${label} is defined in terms of itself`);
    this.open.add(label);
    try {
      return [
        commands[0].name,
        commands.map((each) => this.field(each, operandsOf(each, `TYPE LEN ${COMMON}`, 2))),
      ];
    } finally {
      this.open.delete(label);
    }
  }
}

function conditionIn(given: Given): Condition {
  const [keyword, operator, value] = wordsIn(given);
  return [keyword.replace("&", ""), operator, value];
}

function dependencyOf(command: SourceCommand): Dependency {
  const operands = operandsOf(command, "CTL PARM NBRTRUE MSGID", 3);
  const when = conditionIn(needed(command, operands, "CTL"));
  const conditions = itemsIn(needed(command, operands, "PARM")).map(conditionIn);
  const [operator, count] = wordsIn(operands.NBRTRUE);
  const [messageId = "*NONE"] = wordsIn(operands.MSGID);
  return {
    when: when[0] === "*ALWAYS" ? undefined : when,
    conditions,
    count: count === undefined ? ["*EQ", conditions.length] : [operator, Number(count)],
    messageId: messageId === "*NONE" ? "CPD0150" : messageId,
  };
}

function take(command: SourceCommand, source: CommandSource, reader: Reader): void {
  const { name, at } = command;
  if (name === "PARM") {
    const operands = operandsOf(
      command,
      `KWD TYPE LEN RTNVAL PASSVAL LISTDSPL PMTCTL PMTCTLPGM KEYPARM ${COMMON}`,
      3,
    );
    if (wordsIn(operands.LISTDSPL)[0] === "*INT4") notBuilt(at, "LISTDSPL(*INT4)");
    source.parameters.set(
      textIn(needed(command, operands, "KWD")),
      reader.field(command, operands),
    );
  } else if (name === "CMD") {
    const { PROMPT, MAXPOS, VLDCKR } = operandsOf(command, CMD_KEYWORDS, 1);
    source.prompt = wordsIn(PROMPT).at(-1) ?? "";
    if (MAXPOS && textIn(MAXPOS) !== "*NOMAX") source.positional = integerIn(MAXPOS, 0, 99);
    if (VLDCKR && textIn(VLDCKR) !== "*NONE") source.validityChecker = textIn(VLDCKR);
  } else if (name === "DEP") source.dependencies.push(dependencyOf(command));
  else if (!["ELEM", "QUAL", "PMTCTL"].includes(name))
    refuse(at, "syntax", `${name} is no statement of a command definition`);
}

export function readDefinition(file: SourceFile, options: SourceOptions): CommandSource {
  const report = new Report();
  const commands = readCommands(file, options, report);
  const reader = new Reader();
  let group: SourceCommand[] = [];
  for (const command of commands.filter(({ name }) => name === "ELEM" || name === "QUAL")) {
    if (command.labels.length > 0) group = [];
    for (const { name } of command.labels) reader.groups.set(name, group);
    group.push(command);
  }
  const source: CommandSource = { prompt: "", parameters: new Map(), dependencies: [] };
  for (const command of commands) report.attempt(() => take(command, source, reader));
  if (!report.failed && !commands.some(({ name }) => name === "CMD"))
    report.error(startOf(file.path), "syntax", "a command definition needs a CMD statement");
  if (report.failed) throw new SourceError(report.sorted());
  return source;
}
