// The form of a printer file: from the program's keywords, else an override, else CRTPRTF.
import { FileStatus, fileError, type Opening, type Override } from "../files/device.ts";
import { type Form, Spool } from "./form.ts";

/** Those of IBM's printer files, such as QSYSPRT. */
const PAGE_LENGTH = 66;
const OVERFLOW_LINE = 60;
export const PAGE_WIDTH = 132;
export const LONGEST_FORM = 255;

export interface PageSetup {
  form: Form;
  overflowLine: number;
}

/** `attributes` are those of the file. `width` applies unless PAGESIZE gives one. */
export function setUpPage(
  opening: Opening,
  attributes: Override | undefined,
  width: number,
): PageSetup {
  const { job, name, settings } = opening;
  const given = { ...attributes, ...opening.override };
  const [pageLength, pageWidth] = (given.PAGESIZE ?? "").split(" ").map(Number);
  const length = settings.number("FORMLEN") ?? (pageLength || PAGE_LENGTH);
  const overflowLine =
    settings.number("FORMOFL") ?? (Number(given.OVRFLW) || Math.min(OVERFLOW_LINE, length));
  if (overflowLine < 1 || overflowLine > length || length > LONGEST_FORM)
    throw fileError(
      FileStatus.Open,
      `${name} cannot have pages of ${length} lines that overflow at line ${overflowLine}`,
    );
  const { SPLFNAME = "*FILE", HOLD, TOSTMF = "*NONE", WSCST } = given;
  const form = job.parts
    .get(Spool)
    .open(SPLFNAME === "*FILE" ? name : SPLFNAME, length, pageWidth || width);
  form.held = HOLD === "*YES";
  if (TOSTMF !== "*NONE")
    form.divert = async (file) =>
      (await import("./stream-file.ts")).exportSpooled(job, file, TOSTMF, WSCST);
  return { form, overflowLine };
}
