// The commands that work on what the job has printed.
import { bufferOf } from "../../compiler/files/description.ts";
import { databaseFile, memberOf, opened, overridden } from "../database/commands/arguments.ts";
import { load } from "../database/commands/loading.ts";
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import { encodeText } from "../messages/descriptions.ts";
import { Spool } from "../spool/form.ts";
import type { SpooledFile } from "../spool/spooled-file.ts";
import { exportSpooled } from "../spool/stream-file.ts";
import { type Arguments, type CommandFamily, command } from "./command.ts";
import { choice, integer, mixedText, name, object } from "./parameters.ts";
import { CommandFault } from "./parse.ts";

const WHICH = {
  JOB: choice("*").default("*"),
  SPLNBR: integer(1, 999_999).or("*ONLY", "*LAST", "*ANY").default("*ONLY"),
};
const COPY = {
  FILE: name().required(),
  TOFILE: object("*LIBL", "*TOSTMF").required(),
  ...WHICH,
  TOMBR: name("*FIRST").default("*FIRST"),
  MBROPT: choice("*REPLACE", "*ADD").default("*REPLACE"),
  CTLCHAR: choice("*NONE", "*FCFC", "*PRTCTL").default("*NONE"),
  TOSTMF: mixedText,
  WSCST: choice("*NONE", "*PDF"),
};

function chosen(job: Job, wanted: string, number: Arguments<typeof WHICH>["SPLNBR"]): SpooledFile {
  const named = job.parts
    .get(Spool)
    .files.filter(
      (file) => file.name === wanted && (typeof number !== "number" || file.number === number),
    );
  if (named.length === 0) throw escapeMessage("CPF3303", wanted);
  if (named.length > 1 && number === "*ONLY") throw escapeMessage("CPF3340", wanted);
  return named[named.length - 1];
}

/** ANSI's first character: 1 starts a page, and a blank, 0 and - move one, two and three lines. */
function* withFormsControl(text: string, advance: number, startsPage: boolean): Generator<string> {
  let left = advance - Number(startsPage);
  if (startsPage) yield left === 0 ? `1${text}` : "1";
  for (; left > 3; left -= 3) yield "-";
  if (left > 0) yield " 0-"[left - 1] + text;
}

/** Only lines with text are records. *PRTCTL gives each a line to skip to, or else lines to space. */
function* recordsOf(
  { pages }: SpooledFile,
  control: Arguments<typeof COPY>["CTLCHAR"],
): Generator<string> {
  for (const lines of pages) {
    let last = 0;
    for (const [index, text] of lines.entries()) {
      if (text === "") continue;
      const advance = index + 1 - last;
      const skips = last === 0 || advance > 3;
      if (control === "*FCFC") yield* withFormsControl(text, advance, last === 0);
      else if (control === "*NONE") yield text;
      else yield (skips ? `${String(index + 1).padStart(3, "0")} ` : `   ${advance}`) + text;
      last = index + 1;
    }
  }
}

/** As on IBM i, a line is cut to the length of the record. */
async function copy(args: Arguments<typeof COPY>, job: Job): Promise<void> {
  const { TOFILE, TOSTMF } = args;
  const spooled = chosen(job, args.FILE, args.SPLNBR);
  if (TOFILE.name === "*TOSTMF") {
    if (TOSTMF === undefined) throw new CommandFault("CPD0071", "TOFILE(*TOSTMF) needs TOSTMF");
    return exportSpooled(job, spooled, TOSTMF, args.WSCST);
  }
  const [target, member] = overridden(job, TOFILE, args.TOMBR);
  const file = await databaseFile(job, target);
  const { length, size } = bufferOf(file.format, "all");
  const records = Array.from(recordsOf(spooled, args.CTLCHAR), (text, index) => ({
    place: `line ${index + 1}`,
    make: () =>
      encodeText(text.padEnd(length).slice(0, length).padEnd(size, "0"), job.runtime.ccsid),
  }));
  await load(await opened(job, file, memberOf(file, member)), records, args.MBROPT, 0);
}

export const SPOOLED_FILE_COMMANDS: CommandFamily = {
  CPYSPLF: command({
    summary: "Copy a spooled file of the job to a physical file, or to text or PDF",
    positional: 4,
    parameters: COPY,
    ignored: "JOBSYSNAME CRTDATE STMFOPT",
    unbuilt: "CHLVAL OPNSPLF",
    run: copy,
  }),
  DLTSPLF: command({
    summary: "Delete a spooled file of the job",
    positional: 3,
    parameters: { FILE: name("*SELECT").required(), ...WHICH },
    ignored: "JOBSYSNAME CRTDATE",
    unbuilt: "SELECT ASPDEV",
    run({ FILE, SPLNBR }, job) {
      const spool = job.parts.get(Spool);
      for (const file of FILE === "*SELECT" ? [...spool.files] : [chosen(job, FILE, SPLNBR)])
        spool.delete(file);
    },
  }),
};
