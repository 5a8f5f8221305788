// Between a program's parameter list and the arguments and results of a call in GDDM's table.
import type { Parameter } from "../../gddm/calls/signature.ts";
import type { CodePage } from "../../gddm/code-page.ts";
import { type ErrorRecord, fail, inRange } from "../../gddm/errors.ts";
import type { Routine } from "../../gddm/instance.ts";
import type { Argument } from "./argument.ts";

const NAME_LENGTH = 8;
/** A program's name and its library's. */
const PROGRAM_LENGTH = 20;
const BLANK = 0x40;
const LARGEST_COUNT = 2 ** 24;
const BINARY_SIZES: Partial<Record<Parameter["kind"], number>> = {
  int: 4,
  count: 4,
  length: 4,
  ints: 4,
  intRows: 4,
  shortRows: 2,
};
const REAL_KINDS: Parameter["kind"][] = ["real", "reals", "realRows"];

/** The layout of the error record (SC33-0867). The addresses and inserts after these stay empty. */
const enum RecordLayout {
  Severity = 0,
  Number = 4,
  Call = 8,
  TextLength = 16,
  Text = 20,
  TextEnd = 100,
  CharacterInserts = 120,
  Size = 160,
}

export function recordBytes(
  { severity, number, call, text }: ErrorRecord,
  codePage: CodePage,
): Uint8Array {
  const bytes = new Uint8Array(RecordLayout.Size).fill(BLANK);
  const message = codePage.encode(text).subarray(0, RecordLayout.TextEnd - RecordLayout.Text);
  const view = new DataView(bytes.buffer);
  bytes.fill(0, RecordLayout.TextEnd, RecordLayout.CharacterInserts);
  view.setInt32(RecordLayout.Severity, severity);
  view.setInt32(RecordLayout.Number, number);
  view.setInt32(RecordLayout.TextLength, message.length);
  bytes.set(codePage.encode(call).subarray(0, NAME_LENGTH), RecordLayout.Call);
  bytes.set(message, RecordLayout.Text);
  return bytes;
}

function inRows<T>(
  values: ArrayLike<T> & { slice(start: number, end: number): ArrayLike<T> },
  rows: number,
  length: number,
): ArrayLike<T>[] {
  return Array.from({ length: rows }, (_, row) => values.slice(row * length, (row + 1) * length));
}

export class ParameterList {
  readonly #routine: Routine;
  readonly #given: Argument[];
  readonly #codePage: CodePage;

  /** A parameter of the wrong type is refused here, before the call does anything. */
  constructor(routine: Routine, given: Argument[], codePage: CodePage) {
    this.#routine = routine;
    this.#given = given;
    this.#codePage = codePage;
    for (const [index, { kind }] of routine.parameters.entries()) {
      const size = BINARY_SIZES[kind];
      if (size) given[index].checkBinary(size);
      else if (REAL_KINDS.includes(kind)) given[index].checkReal();
      else given[index].checkCharacters();
    }
  }

  /** As a TypeScript caller would pass them, but that an error exit is the name of a program. */
  read(): unknown[] {
    const values: unknown[] = [];
    for (const [index, parameter] of this.#routine.parameters.entries()) {
      if (parameter.isResult || parameter.kind === "count") continue;
      values.push(this.#value(parameter, this.#given[index]));
    }
    return values;
  }

  write(result: unknown): void {
    const { parameters, results } = this.#routine;
    const resultNamed = (name: string): unknown =>
      results.length > 1 ? (result as Record<string, unknown>)[name] : result;
    // A result may share its variable with a count, so all sizes are read first.
    const sizes = parameters.map((parameter) =>
      parameter.isResult && parameter.kind !== "length" ? this.#sizesOf(parameter) : [],
    );
    for (const [index, parameter] of parameters.entries()) {
      const { name, kind, isResult } = parameter;
      if (kind === "length") {
        const [of] = parameter.sizes;
        const [most = Infinity] = sizes[parameters.findIndex((other) => other.name === of)];
        this.#given[index].setIntegers([Math.min((resultNamed(of) as unknown[]).length, most)], 4);
      } else if (isResult) this.#store(kind, sizes[index], this.#given[index], resultNamed(name));
    }
  }

  #sizesOf({ sizes }: Parameter): number[] {
    const { parameters } = this.#routine;
    return sizes.map((size) => {
      const index = parameters.findIndex(({ name }) => name === size);
      if (index < 0) return Number(size);
      return inRange(
        `parameter ${index + 2}, a count,`,
        this.#given[index].integers(1, 4)[0],
        0,
        LARGEST_COUNT,
      );
    });
  }

  #name(argument: Argument, length: number): string {
    return this.#codePage.decode(argument.bytes(length, true)).trimEnd();
  }

  #value(parameter: Parameter, argument: Argument): unknown {
    const { kind } = parameter;
    if (kind === "real") return argument.reals(1)[0];
    if (kind === "int") return argument.integers(1, 4)[0];
    const [count, length = NAME_LENGTH] = this.#sizesOf(parameter);
    if (kind === "name") return this.#name(argument, count ?? NAME_LENGTH);
    if (kind === "exit") return this.#name(argument, PROGRAM_LENGTH);
    if (kind === "bytes") return argument.bytes(count);
    if (kind === "text") return this.#codePage.decode(argument.bytes(count));
    if (kind === "reals") return argument.reals(count);
    if (kind === "ints") return argument.integers(count, 4);
    if (count > 0 && length === 0)
      fail("argument", `the rows of ${parameter.name} cannot be empty`);
    if (kind === "realRows") return inRows(argument.reals(count * length), count, length);
    const size = BINARY_SIZES[kind];
    if (size) return inRows(argument.integers(count * length, size), count, length);
    return inRows(this.#codePage.decode(argument.bytes(count * length)), count, length);
  }

  /** Integers and text are padded to their count. Reals beyond the result are left as they were. */
  #store(
    kind: Parameter["kind"],
    [count, length = 1]: number[],
    argument: Argument,
    value: unknown,
  ): void {
    const size = BINARY_SIZES[kind];
    const padded = (text: string, width: number): string => text.padEnd(width).slice(0, width);
    const setText = (text: string): void => argument.setBytes(this.#codePage.encode(text));
    if (kind === "int") argument.setIntegers([value as number], 4);
    else if (kind === "real") argument.setReals([value as number]);
    else if (kind === "reals") argument.setReals((value as number[]).slice(0, count));
    else if (kind === "name") setText(padded(value as string, NAME_LENGTH));
    else if (kind === "text") setText(padded(value as string, count));
    else if (kind === "names") {
      const names = (value as string[]).slice(0, count).map((name) => padded(name, NAME_LENGTH));
      setText(names.join("").padEnd(count * NAME_LENGTH));
    } else if (kind === "record")
      argument.setBytes(recordBytes(value as ErrorRecord, this.#codePage).subarray(0, count));
    else if (size) {
      const rows = value as (number | number[])[];
      argument.checkSize(count * length * size);
      const at = (index: number): number =>
        [rows[Math.floor(index / length)]].flat()[index % length] ?? 0;
      argument.setIntegers(
        Array.from({ length: count * length }, (_, index) => at(index)),
        size,
      );
    } else {
      const [bytes, room = argument.room] = [value as Uint8Array, count];
      if (bytes.length > room)
        fail("argument", `the data has ${bytes.length} bytes, and the buffer ${room}`);
      argument.setBytes(bytes);
    }
  }
}
