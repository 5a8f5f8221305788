// The display of a job, which its display files take turns to use.
import { GreenbarError } from "../../core/error.ts";
import type { Job } from "../job.ts";
import type { Canvas } from "./canvas.ts";
import type { Layers } from "./layers.ts";
import { Picture } from "./picture.ts";
import { isKey, type Position, type Screen, type ScreenReply } from "./screen.ts";

export class Station {
  /** Where the user left it. */
  cursor: Position = { row: 1, column: 1 };
  /** The files that have written, each suspended by the next. */
  private readonly suspended: Layers[] = [];
  /** The last to write, even if it has been closed since. */
  private owner: Layers | undefined;

  constructor(private readonly job: Job) {}

  /** What is on the display. Undefined before anything has been written. */
  canvas(): Canvas | undefined {
    return this.owner && new Picture(this.owner, this.job.runtime.ccsid).canvas;
  }

  /** A file that was suspended gets its records back. One that `assumes` starts from what is there. */
  take(layers: Layers, assumes: boolean): void {
    const index = this.suspended.indexOf(layers);
    if (index >= 0) this.suspended.length = index + 1;
    else {
      const size = layers.file.sizes.find(({ rows }) => rows === this.owner?.size.rows);
      if (assumes) layers.reset(this.canvas());
      if (assumes && size) layers.size = size;
      this.suspended.push(layers);
    }
    this.owner = layers;
  }

  release(layers: Layers): void {
    if (this.suspended.includes(layers)) this.suspended.splice(this.suspended.indexOf(layers), 1);
  }

  async show(screen: Screen): Promise<ScreenReply | undefined> {
    return this.job.scheduler.outside(Promise.resolve(this.job.requester.screen?.(screen)));
  }

  /** No program can handle the lack of a user: one that tried again would never end. */
  async ask(screen: Screen): Promise<Required<ScreenReply>> {
    const reply = await this.show(screen);
    if (!reply) {
      const reason = this.job.requester.screen
        ? "its input has ended"
        : "the call has no `onScreen`";
      throw new GreenbarError(
        "NO_DISPLAY",
        `the program waits at the screen ${screen.record}, but ${reason}`,
      );
    }
    const { key, cursor = screen.cursor, fields = {} } = reply;
    const within = (value: number, most: number): boolean =>
      Number.isInteger(value) && value >= 1 && value <= most;
    if (!isKey(key))
      throw new GreenbarError("BAD_ARGUMENT", `${key} is not a key that sends a screen`);
    if (!within(cursor.row, screen.rows) || !within(cursor.column, screen.columns))
      throw new GreenbarError("BAD_ARGUMENT", "the cursor of the reply is not on the screen");
    for (const [index, value] of Object.entries(fields)) {
      const field = screen.fields[Number(index)];
      if (!field)
        throw new GreenbarError(
          "BAD_ARGUMENT",
          `the screen ${screen.record} has no field ${index}`,
        );
      if (typeof value !== "string" || value.length > field.length)
        throw new GreenbarError(
          "BAD_ARGUMENT",
          `${field.name} takes text of at most ${field.length} characters`,
        );
    }
    this.cursor = cursor;
    return { key, cursor, fields };
  }
}
