// The first line of CSV output. Its names come from the layout, so they are users' text too.
import { csvHeadings } from "../plan/columns.ts";
import type { Plan } from "../plan/node.ts";
import { FORMULA } from "../write/csv.ts";
import { CSV_SPECIALS } from "./code-pages.ts";

export function csvHeader(plan: Plan, extra: string[] = []): string {
  const { rawCsv, delimiter = "," } = plan.options;
  const cells = [...csvHeadings(plan), ...extra].map((heading) => {
    const text = !rawCsv && FORMULA.test(heading) ? `'${heading}` : heading;
    return CSV_SPECIALS.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${cells.join(delimiter)}\n`;
}
