// Compiles and runs RPG for tests.
import { compile } from "../../sdk/compiler/index.ts";
import { Library } from "../../sdk/compiler/library.ts";
import { createSystem } from "../../sdk/index.ts";

/** Makes a whole program of free-form definitions and calculations, and then any procedures. */
export function program(main, procedures = "") {
  return `**FREE\n${main}\n*inlr = *on;\n${procedures}`;
}

/** The lines that the program displays. `options` are those of the system and of the call. */
export async function run(source, options = {}) {
  const system = await createSystem({
    ...options,
    sources: { "test.rpgle": source, ...options.sources },
  });
  return (await system.call("TEST", options.params, options)).output;
}

export function check(content, sources = {}, path = "test.rpgle") {
  const library = new Library([
    { paths: () => Object.keys(sources), read: (name) => sources[name] },
  ]);
  return compile({ path, content }, { library, ccsid: 37 });
}
