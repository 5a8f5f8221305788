// The progress bar that the subcommands share. It appears on standard error, on a terminal only,
// and once the work has lasted long enough to need one; until then its library is not loaded.
// Nothing here waits for a timer, so it also works inside a loop that never yields.
import type * as CliProgress from "cli-progress";

const STANDARD_ERROR = 2;
const DELAY_MILLISECONDS = 400;
const MEGABYTE = 1e6;

export interface Progress {
  /** Says how much is done so far, in the unit of the total. Cheap enough to call often. */
  update(done: number): void;
  /** Wipes the bar. A later `update` draws it again, so call this before printing a message. */
  stop(): void;
}

export interface ProgressOptions {
  label: string;
  /** Undefined when the end is not known, as with a pipe: only the count is shown. */
  total: number | undefined;
  /** What is counted: "pages", say. Bytes by default, shown as megabytes. */
  unit?: string;
}

function onTerminal(): boolean {
  const device = process.getBuiltinModule("node:fs").fstatSync(STANDARD_ERROR).isCharacterDevice();
  return device && process.stderr.isTTY === true && process.env.TERM !== "dumb";
}

function drawBar({ label, total, unit }: ProgressOptions, done: number): CliProgress.SingleBar {
  const load = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  const { SingleBar, Presets, Format }: typeof CliProgress = load("cli-progress");
  const amount = (value: number): string => String(unit ? value : Math.round(value / MEGABYTE));
  const counts = total === undefined ? "{value}" : "{bar} {percentage}% {value}/{total}";
  const remaining = total === undefined ? "" : ", {eta_formatted} left";
  const bar = new SingleBar(
    {
      format: `{label} ${counts} ${unit ?? "MB"}${remaining}`,
      formatValue: (value, options, type) =>
        type === "value" || type === "total"
          ? amount(value)
          : Format.ValueFormat(value, options, type),
      barsize: 30,
      clearOnComplete: true,
      // With this on, the library cuts long lines itself and leaves the terminal's modes alone.
      linewrap: true,
    },
    Presets.shades_classic,
  );
  bar.start(total ?? Number.MAX_SAFE_INTEGER, done, { label });
  return bar;
}

/** Starts the clock. Call `stop` in a `finally`. */
export function startProgress(options: ProgressOptions): Progress {
  const due = Date.now() + DELAY_MILLISECONDS;
  let wanted: boolean | undefined;
  let bar: CliProgress.SingleBar | undefined;
  return {
    update(done) {
      if (bar) return bar.update(done);
      if (wanted === false || Date.now() < due) return;
      wanted ??= onTerminal();
      if (wanted) bar = drawBar(options, done);
    },
    stop() {
      bar?.stop();
      bar = undefined;
    },
  };
}
