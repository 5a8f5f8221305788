// A program-described PRINTER file: each record is a line, with spacing and skipping around it.

import { decode, encode } from "../../ccsid/index.ts";
import { bufferOf } from "../../compiler/files/description.ts";
import type { DeviceDetails } from "../../compiler/files/device-file.ts";
import type { Spacing } from "../../compiler/files/use.ts";
import {
  type Device,
  type FileRequest,
  type FileResult,
  FileStatus,
  fileError,
  type Opening,
  type Override,
  unsupported,
} from "../files/device.ts";
import type { Feedback } from "../files/feedback.ts";
import { type Form, Spool } from "./form.ts";
import { LONGEST_FORM, setUpPage } from "./page-setup.ts";

const SINGLE: Spacing = { spaceBefore: 0, spaceAfter: 1, skipBefore: 0, skipAfter: 0 };

/** Where each subfield of PRTCTL's structure starts, and where the last ends: the spacing, and the current line. */
const CONTROL_LAYOUT = [0, 3, 6, 9, 12, 15];
const COMPATIBLE_LAYOUT = [0, 1, 2, 4, 6, 9];

class LinePrinter implements Device {
  private readonly form: Form;
  private readonly spool: Spool;
  private readonly overflowLine: number;
  private readonly layout: number[];
  /** Without an overflow indicator, the line after an overflow starts a page. */
  private mustEject = false;

  constructor(
    private readonly opening: Opening,
    attributes: Override | undefined,
  ) {
    const { job, use, settings } = opening;
    const width = bufferOf(use.formats[0], "all").length;
    ({ form: this.form, overflowLine: this.overflowLine } = setUpPage(opening, attributes, width));
    this.form.file.pageWidth = Math.max(this.form.file.pageWidth, width);
    this.layout = settings.has("PRTCTL *COMPAT") ? COMPATIBLE_LAYOUT : CONTROL_LAYOUT;
    this.spool = job.parts.get(Spool);
  }

  perform(request: FileRequest): FileResult {
    const { operation, record } = request;
    if (operation === "FEOD") return {};
    if (!record) throw unsupported(request, "a printer file");
    const { form, opening } = this;
    const { settings, job } = opening;
    const spacing = request.spacing ?? this.controlledSpacing() ?? SINGLE;
    if (this.mustEject && (spacing.skipBefore === 0 || spacing.skipBefore >= form.line))
      form.eject();
    let overflow = this.advance(spacing.skipBefore, spacing.spaceBefore, false, spacing);
    form.print(decode(record, job.runtime.ccsid, { substitute: true }));
    overflow = this.advance(
      spacing.skipAfter,
      spacing.spaceAfter,
      overflow || form.line >= this.overflowLine,
      spacing,
    );
    this.mustEject = form.line >= this.overflowLine && !settings.has("OFLIND");
    settings
      .bytes("PRTCTL")
      ?.set(encode(String(form.line).padStart(3, "0"), job.runtime.ccsid), this.layout[4]);
    return { overflow };
  }

  close(): void | Promise<void> {
    return this.spool.close(this.form);
  }

  describe(feedback: Feedback): void {
    this.form.describe(feedback, this.overflowLine);
  }

  /** Gives whether the overflow line has been reached, which a skip to a new page undoes. */
  private advance(
    skip: number,
    space: number,
    reached: boolean,
    { endsOverflow }: Spacing,
  ): boolean {
    const { form, opening } = this;
    if (skip > form.file.pageLength)
      throw fileError(FileStatus.Other, `${opening.name} has no line ${skip} to skip to`);
    const turns = skip > 0 && skip < form.line;
    if (turns && endsOverflow) opening.settings.set("OFLIND", false);
    if (skip > 0) form.skipTo(skip);
    const passes = form.line + space >= this.overflowLine;
    form.space(space);
    return passes || (reached && !turns);
  }

  private controlledSpacing(): Spacing | undefined {
    const { settings, job, name } = this.opening;
    const bytes = settings.bytes("PRTCTL");
    if (!bytes) return undefined;
    const text = decode(bytes, job.runtime.ccsid, { substitute: true });
    const { layout } = this;
    const entries = [0, 1, 2, 3].map((index) =>
      text.slice(layout[index], layout[index + 1]).trim(),
    );
    const wrong = entries.find((each) => !/^\d*$/.test(each) || Number(each) > LONGEST_FORM);
    if (wrong !== undefined)
      throw fileError(
        FileStatus.Other,
        `'${wrong}' in the PRTCTL structure of ${name} is not a number of lines`,
      );
    const [spaceBefore, spaceAfter, skipBefore, skipAfter] = entries.map(Number);
    return entries.some(Boolean) ? { spaceBefore, spaceAfter, skipBefore, skipAfter } : undefined;
  }
}

/** Any name will do for the file. One that CRTPRTF has made gives its form. */
export function openLinePrinter(opening: Opening): Device {
  const description = opening.job.objects.existing("*FILE", opening)?.value.description;
  const details =
    description?.kind === "printer" ? (description.details as DeviceDetails) : undefined;
  return new LinePrinter(opening, details?.attributes);
}
