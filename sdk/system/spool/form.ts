// Continuous paper in a line printer: it moves only forward, and keeps what is printed on it.
import { GreenbarError } from "../../core/error.ts";
import type { Job } from "../job.ts";
import type { SpooledFile } from "./spooled-file.ts";

/** Characters that a job's spooled files hold at most. Each line and page counts as some too. */
const MOST_CHARACTERS = 256 << 20;
const LINE_COST = 16;

/** The spooled files of a job: `job.parts.get(Spool)`. */
export class Spool {
  /** Those that have been closed. */
  readonly files: SpooledFile[] = [];
  private count = 0;
  private size = 0;

  constructor(private readonly job: Job) {}

  open(name: string, pageLength: number, pageWidth: number): Form {
    return new Form(
      { name, number: ++this.count, pageLength, pageWidth, pages: [], overprints: [] },
      this,
    );
  }

  /** A file on which nothing was printed is dropped. */
  close({ file }: Form): void | Promise<void> {
    if (file.pages.length === 0) return;
    this.files.push(file);
    return this.job.requester.spool?.(file);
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
    for (; pages.length < this.page; this.spool.charge(0)) pages.push([]);
    const lines = pages[this.page - 1];
    for (; lines.length < this.line; this.spool.charge(0)) lines.push("");
    this.spool.charge(text.length);
    const old = lines[this.line - 1];
    lines[this.line - 1] = old === "" ? text : this.merge(old, text);
  }

  /** New characters fill the blanks of the line. Those that fall on others are kept apart. */
  private merge(old: string, text: string): string {
    const below = old.padEnd(text.length);
    const over = text
      .replace(/[^ ]/g, (character, index: number) => (below[index] === " " ? " " : character))
      .trimEnd();
    if (over !== "") this.file.overprints.push({ page: this.page, line: this.line, text: over });
    return below.replace(/ /g, (_, index: number) => text[index] ?? " ");
  }
}
