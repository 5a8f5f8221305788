// Lets `greenbar check` find wrong keywords, which a running program finds only when it gets there.
import type { CommandTerms } from "../../compiler/cl/terms.ts";
import { CommandFault } from "./parse.ts";
import { match } from "./run.ts";
import { commandNames, loadedCommand, systemCommand } from "./table.ts";

export async function commandChecker(): Promise<
  (command: CommandTerms) => CommandFault | undefined
> {
  await Promise.all(commandNames().map(systemCommand));
  return (command) => {
    const isSystem = (command.library ?? "QSYS") === "QSYS";
    const definition = isSystem ? loadedCommand(command.name) : undefined;
    try {
      if (definition) match(command, definition);
      return undefined;
    } catch (error) {
      if (error instanceof CommandFault) return error;
      throw error;
    }
  };
}
