// Gives a procedure's commands their structure: groups, what IF and WHEN embed, and each
// command's own MONMSG.
import { type Report, refuse } from "../report.ts";
import { type Operands, operandsOf } from "./operands.ts";
import type { SourceCommand } from "./source.ts";
import { commandOf } from "./terms.ts";

export interface Statement {
  command: SourceCommand;
  /** Of a command that embeds another. */
  operands?: Operands;
  embedded?: Statement;
  /** The ELSE of an IF. */
  otherwise?: Statement;
  /** Of a group: its statements, and the command that ends it. */
  body?: Statement[];
  end?: SourceCommand;
  monitors: Statement[];
}

const ENDERS: Record<string, string | undefined> = {
  DO: "ENDDO",
  DOWHILE: "ENDDO",
  DOUNTIL: "ENDDO",
  DOFOR: "ENDDO",
  SELECT: "ENDSELECT",
  SUBR: "ENDSUBR",
};

/** Their keywords, all positional. The last is the embedded command. */
const EMBEDDERS: Record<string, string[] | undefined> = {
  IF: ["COND", "THEN"],
  WHEN: ["COND", "THEN"],
  ELSE: ["CMD"],
  OTHERWISE: ["CMD"],
  MONMSG: ["MSGID", "CMPDTA", "EXEC"],
};

/** A MONMSG after one of these is for the whole procedure. */
export const DECLARATIONS = new Set(["PGM", "DCL", "DCLF", "DCLPRCOPT", "COPYRIGHT"]);
const DEEPEST_NESTING = 600;

class Outliner {
  private next = 0;
  private depth = 0;

  constructor(
    private readonly commands: SourceCommand[],
    private readonly report: Report,
  ) {}

  /** The statements up to one of `enders`, which is not taken. */
  block(enders: string[]): Statement[] {
    const statements: Statement[] = [];
    while (this.next < this.commands.length && !enders.includes(this.commands[this.next].name)) {
      const command = this.commands[this.next++];
      const statement = this.report.attempt(() => this.statement(command, true));
      if (statement) statements.push(statement);
    }
    return statements;
  }

  private take(name: string): SourceCommand | undefined {
    return this.commands[this.next]?.name === name ? this.commands[this.next++] : undefined;
  }

  /** `monitored` is off inside EXEC, where the next MONMSG belongs to the same command as this one. */
  private statement(command: SourceCommand, monitored: boolean): Statement {
    if (this.depth >= DEEPEST_NESTING)
      refuse(command.at, "limit", `commands are nested more than ${DEEPEST_NESTING} deep`);
    const statement: Statement = { command, monitors: [] };
    const { name } = command;
    this.depth++;
    try {
      if (ENDERS[name]) this.group(statement, ENDERS[name]);
      if (EMBEDDERS[name]) this.embed(statement, EMBEDDERS[name], monitored && name !== "MONMSG");
      const otherwise = name === "IF" && this.take("ELSE");
      if (otherwise) statement.otherwise = this.statement(otherwise, monitored);
      if (monitored && name !== "MONMSG" && !DECLARATIONS.has(name)) this.monitor(statement);
    } finally {
      this.depth--;
    }
    return statement;
  }

  private group(statement: Statement, ender: string): void {
    const { name, at } = statement.command;
    statement.body = this.block([ender, "ENDPGM"]);
    statement.end = this.take(ender);
    if (!statement.end) this.report.error(at, "unended", `this ${name} has no ${ender}`);
  }

  private embed(statement: Statement, keywords: string[], monitored: boolean): void {
    statement.operands = operandsOf(statement.command, keywords.join(" "), keywords.length);
    const given = statement.operands[keywords[keywords.length - 1]];
    if (given)
      statement.embedded = this.statement({ ...commandOf(given.tokens), labels: [] }, monitored);
  }

  private monitor(statement: Statement): void {
    for (let monitor = this.take("MONMSG"); monitor; monitor = this.take("MONMSG"))
      statement.monitors.push(this.statement(monitor, false));
  }
}

export function outline(commands: SourceCommand[], report: Report): Statement[] {
  return new Outliner(commands, report).block([]);
}
