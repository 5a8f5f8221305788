// What the worker pool must know of the SDK: its errors, and the classes that cross to a worker.
import { errorCarrier } from "../../workers/errors.ts";
import type { Carrier } from "../../workers/parcel.ts";
import type { Dialect } from "../../workers/protocol.ts";
import { ConversionError } from "../ccsid/error.ts";
import { SourceError } from "../core/diagnostic.ts";
import { abortError, GreenbarError } from "../core/error.ts";
import { Decimal } from "../decimal/decimal.ts";
import { RecordError } from "../records/error.ts";
import { ProgramError } from "../system/exception.ts";

/** Every class that a task can throw. GreenbarError, which the others extend, comes last. */
const ERRORS = [ConversionError, ProgramError, RecordError, SourceError, GreenbarError];

const decimals: Carrier = {
  accepts: (value) => value instanceof Decimal,
  flatten: (value: Decimal) => value.toString(),
  revive: (text: string) => Decimal.from(text),
};

export const DIALECT: Dialect = {
  carriers: [errorCarrier(ERRORS), decimals],
  error: (code, message, cause) =>
    new GreenbarError(code, message, cause === undefined ? undefined : { cause }),
  abortError,
  // A kernel's memory never shrinks, and after a trap it may be in any state.
  isFatal: (error) =>
    error instanceof WebAssembly.RuntimeError ||
    error instanceof RangeError ||
    (error instanceof GreenbarError && error.code === "OUT_OF_MEMORY"),
};
