import { createSystem } from "../../sdk/index.ts";
import { ScreenDriver } from "../../sdk/system/screens/index.ts";
import { dds } from "./dds.ts";

export const clock = () => new Date(2031, 2, 4, 9, 5, 6);

/** Runs free-form `code` against the display file SCREEN. `seen` gets what it DSPLYs. */
export async function start(
  display: string,
  code: string,
  keywords = "",
  more: Record<string, string> = {},
) {
  const sources = {
    "screen.dspf": dds(display),
    "main.rpgle": `**free\ndcl-f screen workstn ${keywords};\n${code}\n*inlr = *on;`,
    ...more,
  };
  const seen: string[] = [];
  const system = await createSystem({ sources, clock });
  const user = await ScreenDriver.start(
    system,
    "MAIN",
    {},
    { onOutput: (line) => void seen.push(line) },
  );
  return { user, seen, system };
}

export function styleAt({ screen }: ScreenDriver, row: number, column: number): string {
  const run = screen.styles.find(
    (each) => each.row === row && each.column <= column && column < each.column + each.length,
  );
  const flags = (["reverse", "underline", "blink"] as const).filter((flag) => run?.[flag]);
  return [run?.color ?? "green", ...flags].join(" ");
}
