// What an object of type *FILE holds.
import type { FileObject } from "../../compiler/files/describers.ts";
import type { FileDescription } from "../../compiler/files/description.ts";
import type { DatabaseFile } from "../database/file.ts";

export interface SystemFile extends FileObject {
  /** The records of a physical or logical file. */
  data?: DatabaseFile;
}

const ATTRIBUTES = { physical: "PF", logical: "LF", display: "DSPF", printer: "PRTF" };

export function fileContent(
  description: FileDescription,
  data?: DatabaseFile,
): { value: SystemFile; attribute: string; text?: string } {
  return {
    value: { description, data },
    attribute: ATTRIBUTES[description.kind],
    text: description.text,
  };
}
