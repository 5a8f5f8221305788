// A project: the files that are open together. This is what is saved, and what a link holds.
import { memberName } from "../../../sdk/compiler/library.ts";
import { sourceType } from "../../../sdk/compiler/source-type.ts";

export type Content = string | Uint8Array;

export interface Project {
  title: string;
  /** By path. Text is source; bytes are the records of the file that has that member name. */
  files: Record<string, Content>;
  /** The path of the program that Run calls. */
  program: string;
  parameters: string;
  /** The name of the store that keeps its data from run to run. No link holds it. */
  store?: string;
}

const PROGRAM_TYPES = ["rpgle", "sqlrpgle", "rpg", "rpg38", "sqlrpg", "clle", "clp", "cl"];

export function programsOf(files: Project["files"]): string[] {
  const isProgram = (path: string, content: Content): boolean =>
    typeof content === "string" && PROGRAM_TYPES.includes(sourceType(path, () => content));
  return Object.keys(files).filter((path) => isProgram(path, files[path]));
}

/** The first source that is not a NOMAIN module. */
export function likelyProgram(files: Project["files"]): string {
  const programs = programsOf(files);
  return programs.find((path) => !/\bnomain\b/i.test(files[path] as string)) ?? programs[0] ?? "";
}

export function sourcesOf({ files }: Project): Record<string, string> {
  return Object.fromEntries(
    Object.entries(files).filter((file): file is [string, string] => typeof file[1] === "string"),
  );
}

/** Each data file's member name, and its path. */
export function dataFilesOf({ files }: Project): [name: string, path: string][] {
  const paths = Object.keys(files).filter((path) => typeof files[path] !== "string");
  return paths.map((path) => [memberName(path), path]);
}

export const BLANK_PROGRAM = "**FREE\ndsply 'Hello, world';\n*inlr = *on;\n";
