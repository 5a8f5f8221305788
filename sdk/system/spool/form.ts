// Continuous paper in a line printer: it moves only forward, and keeps what is printed on it.
import { GreenbarError } from "../../core/error.ts";
import { type Feedback, INFDS } from "../files/feedback.ts";
import type { Job } from "../job.ts";
import type { SpooledFile } from "./spooled-file.ts";

/** Characters that a job's spooled files hold at most. Each line and page counts as some too. */
const MOST_CHARACTERS = 256 << 20;
const LINE_COST = 16;
/** SC09-2508, "File Information Data Structure", for printers. */
const FEEDBACK = {
  spooledName: [103, 10],
  spooledNumber: [123, 2],
  rows: [152, 2],
  columns: [154, 2],
  overflowLine: [188, 2],
  line: [367, 2],
  page: [369, 4],
} as const;

/** The spooled files of a job: `job.parts.get(Spool)`. */
export class Spool {
  /** Those that have been closed. */
  readonly files: SpooledFile[] = [];
  /** Those of them that HOLD(*YES) keeps back until the job ends. */
  private readonly held = new Set<SpooledFile>();
  /** The form that was opened last. */
  latest: Form | undefined;
  private count = 0;
  private size = 0;

  constructor(private readonly job: Job) {}

  open(name: string, pageLength: number, pageWidth: number): Form {
    this.latest = new Form(
      { name, number: ++this.count, pageLength, pageWidth, pages: [], overprints: [] },
      this,
    );
    return this.latest;
  }

  /** A file on which nothing was printed is dropped. */
  close({ file, held, divert }: Form): void | Promise<void> {
    if (file.pages.length === 0) return;
    if (divert) return divert(file);
    this.files.push(file);
    if (held) this.held.add(file);
    else return this.job.requester.spool?.(file);
  }

  delete(file: SpooledFile): void {
    this.files.splice(this.files.indexOf(file), 1);
    this.held.delete(file);
  }

  async end(): Promise<void> {
    for (const file of this.held) await this.job.requester.spool?.(file);
  }

  refund(characters: number): void {
    this.size -= characters;
  }

  charge(characters: number): void {
    this.size += characters + LINE_COST;
    if (this.size > MOST_CHARACTERS)
      throw new GreenbarError("LIMIT", "the job has printed more than 256 million characters");
  }
}

export class Form {
  /** The line is 0 while the paper stands above the first line of a page. */
  page = 1;
  line = 0;
  held = false;
  /** Takes the file in place of the job's spool. */
  divert: ((file: SpooledFile) => Promise<void>) | undefined;
  private tornOff = 0;
  /** What it has added to the size of the spool since pages were last torn off. */
  private charged = 0;

  constructor(
    readonly file: SpooledFile,
    private readonly spool: Spool,
  ) {}

  space(lines: number): void {
    this.line += lines;
    while (this.line > this.file.pageLength) {
      this.line -= this.file.pageLength;
      this.page++;
    }
  }

  /** A line that has been passed is on the next page. */
  skipTo(line: number): void {
    if (line < this.line) this.page++;
    this.line = line;
  }

  eject(): void {
    this.skipTo(0);
  }

  print(given: string): void {
    const { pages } = this.file;
    const text = given.replace(/\p{Cc}/gu, " ").trimEnd();
    this.line ||= 1;
    for (; pages.length < this.page; this.charge(0)) pages.push([]);
    const lines = pages[this.page - 1];
    for (; lines.length < this.line; this.charge(0)) lines.push("");
    this.charge(text.length);
    const old = lines[this.line - 1];
    lines[this.line - 1] = old === "" ? text : this.merge(old, text);
  }

  /** Strikes the line that has just been printed again, and leaves its text as it is. */
  overprint(given: string): void {
    const text = given.replace(/\p{Cc}/gu, " ").trimEnd();
    this.charge(text.length);
    if (text !== "") this.file.overprints.push({ page: this.page, line: this.line, text });
  }

  /** Gives the pages that are finished, or all, and keeps nothing of them. */
  tearOff(all: boolean): { lines: string[]; overprints: SpooledFile["overprints"] }[] {
    const { file } = this;
    const end = all ? file.pages.length : Math.min(file.pages.length, this.page - 1);
    if (end <= this.tornOff) return [];
    const torn = file.pages.slice(this.tornOff, end).map((lines, index) => ({
      lines: lines.splice(0),
      overprints: file.overprints.filter(({ page }) => page === this.tornOff + index + 1),
    }));
    file.overprints = file.overprints.filter(({ page }) => page > end);
    this.spool.refund(this.charged);
    [this.tornOff, this.charged] = [end, 0];
    return torn;
  }

  describe(feedback: Feedback, overflowLine: number): void {
    const { name, number, pageLength, pageWidth } = this.file;
    feedback.text(INFDS.pathType, "SP");
    feedback.text(FEEDBACK.spooledName, name);
    feedback.binary(FEEDBACK.spooledNumber, number);
    feedback.binary(FEEDBACK.rows, pageLength);
    feedback.binary(FEEDBACK.columns, pageWidth);
    feedback.binary(FEEDBACK.overflowLine, overflowLine);
    feedback.binary(FEEDBACK.line, this.line);
    feedback.binary(FEEDBACK.page, this.page);
  }

  private charge(characters: number): void {
    this.charged += characters + LINE_COST;
    this.spool.charge(characters);
  }

  /** New characters fill the blanks of the line. Those that fall on others are kept apart. */
  private merge(old: string, text: string): string {
    if (text.search(/[^ ]|$/) >= old.length) return old + text.slice(old.length);
    const below = old.padEnd(text.length);
    const over = text
      .replace(/[^ ]/g, (character, index: number) => (below[index] === " " ? " " : character))
      .trimEnd();
    if (over !== "") this.file.overprints.push({ page: this.page, line: this.line, text: over });
    return below.replace(/ /g, (_, index: number) => text[index] ?? " ");
  }
}
