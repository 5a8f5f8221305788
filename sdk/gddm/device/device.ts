// The upper levels of GDDM's hierarchy: a device has partition sets, a set has partitions, and a
// partition has pages. Each level makes the default object below it, id 0, when it is first used.
import type { SymbolSets } from "../display/symbols.ts";
import { type Box, boxOf } from "../geometry.ts";
import type { Destination } from "../options.ts";
import type { Picture } from "../picture.ts";
import type { Cells } from "./cells.ts";
import type { Model, Processing } from "./models.ts";
import { Page } from "./page.ts";

/** Objects by id, from the bottom of the viewing order to the top, and the current one. */
export class Level<T> {
  objects = new Map<number, T>();
  #currentId = 0;
  /** Kept at hand, since every primitive comes down through three levels. */
  #current: T | undefined;
  readonly #createDefault: () => T;

  constructor(createDefault: () => T) {
    this.#createDefault = createDefault;
  }

  get currentId(): number {
    return this.#currentId;
  }

  set currentId(id: number) {
    this.#currentId = id;
    this.#current = this.objects.get(id);
  }

  get current(): T {
    return this.#current ?? this.add(0, this.#createDefault());
  }

  add(id: number, object: T): T {
    this.objects.set(id, object);
    this.currentId = id;
    return object;
  }

  delete(id: number, successor = [...this.objects.keys()].findLast((key) => key !== id)): void {
    this.objects.delete(id);
    if (this.currentId === id) this.currentId = successor ?? 0;
  }
}

export class Partition {
  /** On the partition set's grid. */
  place: Cells;
  visible = true;
  readonly pages: Level<Page>;
  readonly #set: PartitionSet;

  constructor(set: PartitionSet, place: Cells) {
    this.#set = set;
    this.place = place;
    this.pages = new Level(() => new Page(set.model, this.cells.rows, this.cells.columns));
  }

  /** The device's cells that it covers. */
  get cells(): Cells {
    const { model, rows, columns } = this.#set;
    const rowAt = (grid: number): number => Math.floor((grid * model.rows) / rows);
    const columnAt = (grid: number): number => Math.floor((grid * model.columns) / columns);
    const { place } = this;
    const [above, before] = [rowAt(place.row - 1), columnAt(place.column - 1)];
    return {
      row: above + 1,
      column: before + 1,
      rows: rowAt(place.row - 1 + place.rows) - above,
      columns: columnAt(place.column - 1 + place.columns) - before,
    };
  }
}

export class PartitionSet {
  readonly model: Model;
  /** Of its grid. */
  readonly rows: number;
  readonly columns: number;
  readonly partitions: Level<Partition>;
  control = 0;
  mayOverlap = false;

  constructor(model: Model, rows = model.rows, columns = model.columns) {
    this.model = model;
    this.rows = rows;
    this.columns = columns;
    this.partitions = new Level(() => new Partition(this, { row: 1, column: 1, rows, columns }));
  }
}

/** The arguments of DSOPEN. */
export interface Opening {
  id: number;
  family: number;
  token: string;
  options: number[];
  names: string[];
}

export class Device {
  readonly opening: Opening;
  readonly processing: Processing;
  readonly model: Model;
  readonly sets: Level<PartitionSet>;
  readonly symbols: SymbolSets = new Map();
  /** The symbol sets of alphanumeric fields. */
  readonly fieldSymbols: SymbolSets = new Map();
  /** Colours 1 to 7 of each colour table, as hue, lightness and saturation. */
  readonly colourTables = new Map<number, number[][]>();
  /** The lines of FSLOG's present page. */
  log: string[] = [];
  /** The line that FSLOG prints on next, from 0. */
  logLine = 0;
  /** The pages of a dummy device, for FSGETS. */
  readonly held: Picture[] = [];
  records: Uint8Array[] | undefined;
  alarm = false;
  /** Whether reads take alphanumeric, graphics and image input. */
  readonly enabled = { fields: true, graphics: false, image: false };

  constructor(opening: Opening, processing: Processing) {
    this.opening = opening;
    this.processing = processing;
    this.model = processing.model;
    this.sets = new Level(() => new PartitionSet(this.model));
  }

  get partition(): Partition {
    return this.sets.current.partitions.current;
  }

  /** A blank name opens a device that shows nothing. */
  get isDummy(): boolean {
    return this.opening.names[0] === "";
  }

  get destination(): Destination {
    const { id, token, names } = this.opening;
    return { id, token, name: names.join("."), paper: this.model.paper };
  }

  get box(): Box {
    const { rows, columns, cell, dot } = this.model;
    return boxOf(0, 0, columns * cell.x * dot.x, rows * cell.y * dot.y);
  }
}
