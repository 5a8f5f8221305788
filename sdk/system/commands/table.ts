// The one table of commands, which serves CL programs, QCMDEXC, `greenbar cl` and `job.command`.
// A line gives the names of one family, and loads it when one of them is first run.
import type { CommandFamily, Definition } from "./command.ts";

export const COMMAND_FAMILIES: [names: string, load: () => Promise<CommandFamily>][] = [
  ["CALL", async () => (await import("./call.ts")).CALL_COMMANDS],
  [
    "CRTBNDCL CRTBNDRPG CRTCLMOD CRTCLPGM CRTRPGMOD CRTSQLRPGI",
    async () => (await import("./compile.ts")).COMPILE_COMMANDS,
  ],
  ["CRTPGM CRTSRVPGM UPDPGM UPDSRVPGM", async () => (await import("./bind.ts")).BIND_COMMANDS],
  [
    "ADDBNDDIRE CRTBNDDIR DSPBNDDIR DSPMOD DSPPGM DSPSRVPGM RCLACTGRP RCLRSC RMVBNDDIRE",
    async () => (await import("./programs.ts")).PROGRAM_COMMANDS,
  ],
  [
    "ADDMSGD CHGMSGD CRTMSGF DSPJOBLOG DSPMSGD RMVMSGD",
    async () => (await import("./message-files.ts")).MESSAGE_FILE_COMMANDS,
  ],
  [
    "ADDLIBLE CHGCURLIB CHGLIBL CLRLIB CRTLIB DLTLIB DSPLIB DSPLIBL RMVLIBLE",
    async () => (await import("./libraries.ts")).LIBRARY_COMMANDS,
  ],
];

const loaded = new Map<string, Definition>();

/** Without waiting, if its family has been loaded. */
export function loadedCommand(name: string): Definition | undefined {
  return loaded.get(name);
}

export async function systemCommand(name: string): Promise<Definition | undefined> {
  const line = COMMAND_FAMILIES.find(([names]) => names.split(" ").includes(name));
  const definition = line && (await line[1]())[name];
  if (definition) loaded.set(name, definition);
  return definition;
}

export function commandNames(): string[] {
  return COMMAND_FAMILIES.flatMap(([names]) => names.split(" ")).sort();
}
