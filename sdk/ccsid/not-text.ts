import { GreenbarError } from "../core/error.ts";

/** The error for a file that the reader of saved text cannot take. */
export function notText(reason: string): GreenbarError {
  return new GreenbarError("NOT_TEXT", `this cannot be read as plain text: ${reason}`);
}
