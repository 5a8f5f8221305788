// greenbar cl
import { type Diagnostic, formatDiagnostic, printable } from "../core/diagnostic.ts";
import { GreenbarError } from "../core/error.ts";
import { openState } from "../system/state.ts";
import { type Job, systemOf } from "../system/system.ts";
import { type Command, parseArguments, wholeNumber } from "./command.ts";
import { libraryOf } from "./library.ts";
import { Terminal } from "./terminal.ts";

const help = `Usage: greenbar cl ["COMMAND"...] [options]

Runs CL commands in one job, and stops at the first that fails. With none, it reads them from
standard input, with a prompt on a terminal; a line that ends in + or - goes on in the next, and
SIGNOFF ends the job. What commands show, and the variables that they return, go to standard
output. Their messages go to standard error.

  --lib DIR   where sources are found, with its subfolders (default: this folder); may be
              repeated
  --store DIR keeps database files, data areas, queues and user spaces from run to run
  --ccsid N   the job's CCSID (default 37)

Example:
  greenbar cl "CRTDTAARA NEXTORD *DEC (7 0) 1000" "CALL ORDERS" "DSPDTAARA NEXTORD"`;

const PROMPT = "===> ";

async function perform(job: Job, text: string, terminal: Terminal): Promise<void> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.once("SIGINT", interrupt);
  try {
    const { variables, jobLog } = await job.command(
      text,
      {},
      {
        signal: interruption.signal,
        onOutput: terminal.display,
        reply: terminal.reply,
        inquire(inquiry) {
          // An error's inquiry is not to take the next command for its reply.
          if (inquiry.id.startsWith("RNQ") && !process.stdin.isTTY) return undefined;
          terminal.display(printable(inquiry.text));
          return terminal.reply();
        },
      },
    );
    for (const [name, value] of Object.entries(variables))
      terminal.display(printable(`&${name} = ${value}`));
    terminal.flush();
    for (const { id, text, type, to } of jobLog)
      if (to?.program === "QCMD" && type !== "*ESCAPE")
        console.error(printable(`${id} ${text}`.trim()));
  } finally {
    process.off("SIGINT", interrupt);
    terminal.flush();
  }
}

function* typedCommands(terminal: Terminal): Generator<string> {
  let text = "";
  let mark = "";
  for (;;) {
    if (process.stdin.isTTY) process.stderr.write(mark ? " ".repeat(PROMPT.length) : PROMPT);
    const line = terminal.reply();
    if (line === undefined) break;
    text += mark === "+" ? line.trim() : line.trimEnd();
    mark = /[+-]$/.exec(text)?.[0] ?? "";
    if (mark) text = text.slice(0, -1);
    else if (/^\s*signoff\b/i.test(text)) return;
    else {
      if (!/^\s*(\/\*((?!\*\/).)*(\*\/)?\s*)?$/.test(text)) yield text;
      text = "";
    }
  }
  if (text.trim()) yield text;
}

async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArguments(args, {
    lib: { type: "string", multiple: true },
    ccsid: { type: "string" },
    store: { type: "string" },
  });
  const ccsid = values.ccsid === undefined ? undefined : wholeNumber("--ccsid", values.ccsid);
  const onWarning = (warning: Diagnostic): void => console.error(formatDiagnostic(warning));
  const state = await openState(libraryOf(values.lib ?? ["."]), {
    ccsid,
    onWarning,
    store: values.store,
  });
  state.waits.closed = true;
  const job = systemOf(state, {}).createJob();
  const terminal = new Terminal();
  const isPrompt = positionals.length === 0 && process.stdin.isTTY;
  try {
    for (const text of positionals.length > 0 ? positionals : typedCommands(terminal)) {
      try {
        await perform(job, text, terminal);
      } catch (error) {
        if (!isPrompt || !(error instanceof GreenbarError)) throw error;
        console.error(error.message);
      }
    }
  } finally {
    await job.end();
    await state.store?.close();
  }
  return 0;
}

export const command: Command = { help, run };
