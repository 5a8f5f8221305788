// Systems with database files, for tests.
import { createSystem } from "../../sdk/index.ts";
import { program } from "../rpg/run.ts";

/** `programs` are the bodies of free-form programs by name, and `rows` what each file starts with. */
export async function systemWith({ sources = {}, programs = {}, rows = {}, ...options }) {
  const members = Object.entries(programs).map(([name, body]) => [
    `${name}.rpgle`,
    program(...[body].flat()),
  ]);
  const system = await createSystem({
    ...options,
    sources: { ...sources, ...Object.fromEntries(members) },
  });
  for (const [name, given] of Object.entries(rows)) await system.file(name).insert(given);
  return system;
}

/** The rows of a file, each as its values with blanks between them. */
export async function contents(system, name, member?) {
  return (await system.file(name, member).read()).map((row) =>
    Object.values(row).map(String).join(" "),
  );
}

/** What one program displays. */
export async function shown(body, options) {
  const system = await systemWith({ ...options, programs: { ...options.programs, test: body } });
  return (await system.call("TEST")).output;
}

/** Starts a program, and waits until it asks for a reply. `answer` lets it go on to its end. */
export async function pausedAtPrompt(job, name, params = {}) {
  let [asked, reply] = [];
  const prompted = new Promise((resolve) => {
    asked = resolve;
  });
  const ask = () =>
    new Promise((resolve) => {
      reply = resolve;
      asked();
    });
  const done = job.call(name, params, { reply: ask });
  await Promise.race([prompted, done]);
  return (text = "") => {
    reply(text);
    return done;
  };
}
