// The layout of an RPG data structure. This file and the compiler load only when one is asked for.
import { Library, type SourceFile } from "../compiler/library.ts";
import { rpgLayout } from "../compiler/rpg/layout.ts";
import { DEFAULT_CCSID } from "../records/characters.ts";
import type { CopybookOptions } from "../records/copybook/layout.ts";
import type { Layout } from "../records/layout.ts";

type Options = Pick<CopybookOptions, "file" | "record" | "copy">;

/** A library whose members are whatever the caller's function finds. */
class CallerLibrary extends Library {
  readonly #copy: Options["copy"];

  constructor(copy: Options["copy"]) {
    super([]);
    this.#copy = copy;
  }

  override copybook(request: string): SourceFile | undefined {
    const content = this.#copy?.(request);
    return content === undefined ? undefined : { path: request, content };
  }
}

export function structureLayout(content: Uint8Array | string, options: Options): Layout {
  const file = { path: options.file ?? "RPG", content };
  const library = new CallerLibrary(options.copy);
  return rpgLayout(file, { library, ccsid: DEFAULT_CCSID }, options.record);
}
