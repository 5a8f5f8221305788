// What a program can see of a file whether or not it is open: its status, and the start of its INFDS.
import { FileBlock } from "../../../assembly/rpg/abi.ts";
import type { FileUse } from "../../compiler/files/use.ts";
import { Exception } from "../exception.ts";
import type { Job } from "../job.ts";
import { Feedback, INFDS } from "./feedback.ts";
import { Settings } from "./settings.ts";

const FIRST_FILE_STATUS = 1000;
/** The INFDS has five characters for an operation. */
const SHORT_NAMES: Record<string, string | undefined> = {
  DELETE: "DELET",
  READPE: "REDPE",
  UNLOCK: "UNLCK",
  UPDATE: "UPDAT",
  START: "SETLL",
  END: "SETLL",
};

export class FileState {
  readonly settings: Settings;

  constructor(
    private readonly job: Job,
    readonly use: FileUse,
    private readonly block: number,
  ) {
    this.settings = new Settings(job, use, block);
  }

  feedback(): Feedback | undefined {
    const area = this.settings.bytes("INFDS");
    return area && new Feedback(this.job.runtime, area);
  }

  setStatus(status: number): void {
    this.job.runtime.setWord(this.block + FileBlock.Status, status);
  }

  report(operation: string, status: number, messageId = ""): void {
    this.setStatus(status);
    const feedback = this.feedback();
    if (!feedback) return;
    const flag = (offset: FileBlock): string => String(this.job.runtime.bytes[this.block + offset]);
    feedback.text(INFDS.file, this.use.name);
    feedback.text(INFDS.isOpen, flag(FileBlock.Open));
    feedback.text(INFDS.atEnd, flag(FileBlock.Eof));
    feedback.text(INFDS.status, String(status).padStart(INFDS.status[1], "0"));
    feedback.text(INFDS.operation, `${(SHORT_NAMES[operation] ?? operation).padEnd(5)}F`);
    const { stack } = this.job.scheduler;
    const { routine, statement } = stack.placeOf(stack.top);
    feedback.text(INFDS.routine, routine);
    feedback.text(INFDS.statement, String(statement).padStart(INFDS.statement[1], "0"));
    feedback.text(INFDS.messageId, messageId);
  }

  /** Notes a file error, and throws it on. */
  fail(operation: string, error: unknown): never {
    if (error instanceof Exception && error.status >= FIRST_FILE_STATUS)
      this.report(operation, error.status, error.id);
    throw error;
  }
}
