// Output to the alternate device: copies of the current page, and lines of text.
import type { Device } from "./device/device.ts";
import { fieldItems } from "./device/field-items.ts";
import { createField, Fields, STANDARD_FIELD } from "./device/fields.ts";
import type { Engine } from "./engine.ts";
import { fail } from "./errors.ts";
import type { Matrix } from "./geometry.ts";
import { type Item, placeItem } from "./picture.ts";
import { blankPicture, send } from "./show.ts";

export function alternateOf({ work }: Engine): Device {
  return (
    work.alternate ?? fail("order", "there is no alternate device: use DSOPEN and DSUSE first")
  );
}

/** Prints what FSLOG has gathered, and starts a new page. */
export function flushLog(engine: Engine, device: Device): void {
  const { model, log } = device;
  [device.log, device.logLine] = [[], 0];
  if (log.length === 0) return;
  const fields = new Fields(model.rows, model.columns);
  log.forEach((line, index) => {
    const cells = { row: index + 1, column: 1, rows: 1, columns: model.columns };
    const field = createField(index + 1, cells, { ...STANDARD_FIELD, transparency: 1 });
    fields.define({ ...field, characters: Array.from(line) });
  });
  const items = fieldItems(fields, { model, inks: model, symbols: device.fieldSymbols });
  send(engine, device, { ...blankPicture(device), items });
}

/** Prints on the present line. A text too long for it runs on, and blanks hide nothing. */
export function logText(engine: Engine, device: Device, text: string): void {
  const { rows, columns } = device.model;
  const characters = Array.from(text.trimEnd());
  for (let start = 0; start < characters.length; start += columns) {
    if (start > 0) device.logLine++;
    if (device.logLine >= rows) flushLog(engine, device);
    const line = Array.from(device.log[device.logLine] ?? "");
    for (const [index, character] of characters.slice(start, start + columns).entries()) {
      if (character !== " " || index >= line.length) line[index] = character;
    }
    device.log[device.logLine] = line.join("");
  }
}

export function printCopy(engine: Engine, target: Device, items: Item[], matrix: Matrix): void {
  flushLog(engine, target);
  const placed = items.map((item) => placeItem(item, matrix, target.box));
  send(engine, target, { ...blankPicture(target), items: placed });
}
