// Each source in programs/ stands beside a .out file of what it displays, and each in refusals/
// beside a .err file with the place and id of every error. The first comment of a source says
// where its expected values come from.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { check } from "./run.ts";

function casesIn(folder, extension) {
  const root = new URL(`${folder}/`, import.meta.url);
  const names = readdirSync(root, { recursive: true }).filter((name) => name.includes("."));
  const sources = Object.fromEntries(
    names.map((name) => [name, readFileSync(new URL(name, root))]),
  );
  const cases = names
    .filter((name) => name.endsWith(extension))
    .map((name) => {
      const stem = name.slice(0, -extension.length);
      const path = names.find((other) => other !== name && other.startsWith(`${stem}.`));
      return [path, String(sources[name]).split("\n").slice(0, -1)];
    });
  return { sources, cases };
}

describe("programs", () => {
  const { sources, cases } = casesIn("programs", ".out");
  test.each(cases)("%s", async (path, expected) => {
    const system = await createSystem({ sources });
    const { output } = await system.call(path.replace(/.*\/|\..*/g, ""));
    expect(output).toEqual(expected);
  });
});

describe("refusals", () => {
  const { sources, cases } = casesIn("refusals", ".err");
  test.each(cases)("%s", async (path, expected) => {
    const { status, diagnostics } = await check(sources[path], sources, path);
    expect(diagnostics.map(({ line, column, code }) => `${line}:${column} ${code}`)).toEqual(
      expected,
    );
    expect(status).not.toBe("ok");
  });
});
