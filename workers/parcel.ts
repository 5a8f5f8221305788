// Wraps a value for another thread. Structured cloning drops classes and refuses functions, so
// those are lifted out and listed beside the value, where no data can be mistaken for them.

/** Carries the instances of some classes as plain data, which may hold such instances too. */
export interface Carrier {
  accepts(value: object): boolean;
  flatten(value: never): unknown;
  revive(data: never): unknown;
}

export type Callback = (...args: unknown[]) => unknown;
type Path = (string | number)[];

export interface Parcel {
  value: unknown;
  /** Inner values come before those that hold them. `carrier` is an index, or FUNCTION. */
  lifted: { path: Path; carrier: number }[];
}

export interface Packing {
  carriers: readonly Carrier[];
  /** Whole buffers are given away, where the default is to copy them. */
  move?: boolean;
  /** Keeps a function on this side, and gives the number that the other side calls it by. */
  keep?(callback: Callback): number;
}

const FUNCTION = -1;
const DEEPEST = 200;

const toBeMoved = new WeakSet<ArrayBufferView>();

/** Has these bytes moved when they are next packed, if they are a whole buffer. */
export function givenAway<T extends ArrayBufferView | undefined>(view: T): T {
  if (view) toBeMoved.add(view);
  return view;
}

function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

class Packer {
  readonly lifted: Parcel["lifted"] = [];
  readonly buffers = new Set<ArrayBuffer>();
  readonly #packing: Packing;
  readonly #path: Path = [];

  constructor(packing: Packing) {
    this.#packing = packing;
  }

  pack(value: unknown): unknown {
    const { carriers, keep } = this.#packing;
    if (typeof value === "function" && keep) return this.#lift(FUNCTION, keep(value as Callback));
    if (typeof value !== "object" || value === null) return value;
    if (ArrayBuffer.isView(value)) return this.#view(value);
    if (Array.isArray(value)) return value.map((item, index) => this.#member(index, item));
    if (isPlain(value)) {
      const members = Object.entries(value);
      return Object.fromEntries(members.map(([key, item]) => [key, this.#member(key, item)]));
    }
    const carrier = carriers.findIndex((candidate) => candidate.accepts(value));
    if (carrier < 0) return value;
    return this.#lift(carrier, this.pack(carriers[carrier].flatten(value as never)));
  }

  #member(key: string | number, value: unknown): unknown {
    if (this.#path.push(key) > DEEPEST) throw new TypeError("the value contains itself");
    const packed = this.pack(value);
    this.#path.pop();
    return packed;
  }

  #lift(carrier: number, data: unknown): unknown {
    this.lifted.push({ path: [...this.#path], carrier });
    return data;
  }

  /** Cloning a part of a buffer would send all of it, and moving it would take the rest away. */
  #view(view: ArrayBufferView): ArrayBufferView {
    const { buffer, byteLength } = view;
    const isWhole = byteLength === buffer.byteLength;
    const isShared = !(buffer instanceof ArrayBuffer) && isWhole;
    const moves = toBeMoved.delete(view) || this.#packing.move;
    if (isShared || view instanceof DataView || (isWhole && !moves)) return view;
    // Node's Buffer has a `slice` that does not copy.
    const own = isWhole ? view : Uint8Array.prototype.slice.call(view);
    this.buffers.add(own.buffer as ArrayBuffer);
    return own;
  }
}

/** Gives the parcel, and the buffers to transfer with it. */
export function pack(value: unknown, packing: Packing): [Parcel, ArrayBuffer[]] {
  const packer = new Packer(packing);
  return [{ value: packer.pack(value), lifted: packer.lifted }, [...packer.buffers]];
}

export function unpack(
  parcel: Parcel,
  carriers: readonly Carrier[],
  standIn?: (callback: number) => Callback,
): unknown {
  type Holder = Record<string | number, never>;
  for (const { path, carrier } of parcel.lifted) {
    let [holder, key]: [Holder, string | number] = [parcel as unknown as Holder, "value"];
    for (const step of path) [holder, key] = [holder[key], step];
    const data = holder[key];
    holder[key] = (
      carrier === FUNCTION ? standIn?.(data) : carriers[carrier].revive(data)
    ) as never;
  }
  return parcel.value;
}
