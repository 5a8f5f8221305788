// Carries errors between threads with their class, their fields and their cause.
import type { Carrier } from "./parcel.ts";

type ErrorClass = abstract new (...args: never[]) => Error;

interface FlatError {
  /** The index of its nearest known class. */
  kind: number;
  name: string;
  message: string;
  stack: string | undefined;
  cause: unknown;
  fields: object;
}

const STANDARD: ErrorClass[] = [
  TypeError,
  RangeError,
  SyntaxError,
  WebAssembly.RuntimeError,
  Error,
];

/** `own` lists a class before those that it extends. */
export function errorCarrier(own: ErrorClass[]): Carrier {
  const classes = [...own, ...STANDARD];
  return {
    accepts: (value) => value instanceof Error,
    flatten(error: Error): FlatError {
      const { name, message, stack, cause } = error;
      const kind = classes.findIndex((known) => error instanceof known);
      return { kind, name, message, stack, cause, fields: { ...error } };
    },
    revive({ kind, name, message, stack, cause, fields }: FlatError): Error {
      const error = new Error(message, cause === undefined ? undefined : { cause });
      Object.setPrototypeOf(error, classes[kind].prototype);
      return Object.assign(error, fields, { stack }, error.name !== name && { name });
    },
  };
}
