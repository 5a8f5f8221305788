// The escape messages that commands send for the errors of stream files.

import { ConversionError } from "../../ccsid/index.ts";
import { GreenbarError } from "../../core/error.ts";
import { CALLEE_FAILED, Exception } from "../exception.ts";
import { ErrnoError, type ErrorName } from "./errors.ts";

const MESSAGE_IDS: Partial<Record<ErrorName, string>> = {
  EACCES: "CPFA09C",
  EBUSY: "CPFA09E",
  EEXIST: "CPFA0A0",
  ENAMETOOLONG: "CPFA0A7",
  ENOENT: "CPFA0A9",
  ENOSPC: "CPFA0AA",
  ENOTEMPTY: "CPFA0AC",
  EROFS: "CPFA09C",
};
const OTHER_FAILURE = "CPFA0B1";

/** Whether it is about a file or its text, and not a reason to end the job. */
export function isStreamError(error: unknown): error is GreenbarError {
  if (error instanceof ErrnoError || error instanceof ConversionError) return true;
  return error instanceof GreenbarError && error.code === "UNSUPPORTED_CCSID";
}

export async function escaping<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!isStreamError(error)) throw error;
    const id = MESSAGE_IDS[error.code as ErrorName] ?? OTHER_FAILURE;
    throw new Exception(id, CALLEE_FAILED, error.message);
  }
}
