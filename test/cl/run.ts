// Runs CL for tests. A program shows a value with `SHOW`, which calls a TypeScript program.
import { createSystem } from "../../sdk/index.ts";

export function clProgram(body) {
  return `PGM\n${body}\nENDPGM`.replace(/\bSHOW (?=[&'(%])/g, "CALL SHOW ");
}

/** What the program showed. `options` are those of the system. */
export async function shown(body, options = {}) {
  const values = [];
  const system = await createSystem({
    ...options,
    sources: { "test.clle": clProgram(body), ...options.sources },
    programs: { SHOW: (args) => void values.push(...args), ...options.programs },
  });
  await system.call("TEST");
  return values;
}

/** The id of the escape message that a command raises. */
export function failure(job, text) {
  return job.command(text).then(
    () => "no failure",
    (error) => error.code,
  );
}
