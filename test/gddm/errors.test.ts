// A wrong call makes an error record, and the program goes on (SC33-0867, on debugging).
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { argumentsOf, NOT_BUILT, parametersOf } from "../../sdk/gddm/calls/signature.ts";
import { CALLS } from "../../sdk/gddm/calls/table.ts";
import { createGddm, toSvg } from "../../sdk/gddm/index.ts";
import { start, worldLines } from "./terminal.ts";

const IDENTITY = [1, 1, 0, 1, 1, 0, 0, 0, 0];

test.each([
  [[["GSLT", 9]], "the line type is from 0 to 8, not 9"],
  [[["GSCOL", 1.5]], "value must be a 32-bit integer, not 1.5"],
  [[["GSLINE", Number.NaN, 0]], "x must be a finite number, not NaN"],
  [[["GSLINE", "1", 0]], "x must be a finite number, not '1'"],
  [[["GSCHAR", 1, 1, 2, "ab"]], "GSCHAR(x, y, text) takes 3, not 4"],
  [[["GSPLNE", [1, 2], [1]]], "2 x values and 1 y values"],
  [[["GSWIN", 1, 1, 0, 1]], "has no area"],
  [[["GSVIEW", 0, 2, 0, 1]], "is not in the picture space"],
  [[["GSFLD", 30, 1, 9, 80]], "does not fit in 32 by 80"],
  [[["GSSCLS"]], "no segment is open"],
  [[["GSENDA"]], "no area was begun"],
  [
    [
      ["GSSEG", 1],
      ["GSSEG", 2],
    ],
    "segment 1 is open",
  ],
  [
    [
      ["GSSEG", 1],
      ["GSWIN", 0, 1, 0, 1],
    ],
    "segment 1 is open",
  ],
  [[["GSSEG", 1], ["GSSCLS"], ["GSSEG", 1]], "segment 1 exists already"],
  [[["GSSEG", 0], ["GSSCLS"], ["GSSDEL", 0]], "segment 0 does not exist"],
  [
    [
      ["GSLINE", 1, 1],
      ["GSPS", 1, 1],
    ],
    "not empty",
  ],
  [
    [
      ["GSAREA", 1],
      ["GSPAT", 3],
    ],
    "the pattern cannot change inside an area",
  ],
  [
    [
      ["GSAREA", 1],
      ["GSCHAP", "x"],
    ],
    "text cannot be inside an area",
  ],
  [[["GSPOP", 1]], "from 0 to 0, not 1"],
  [[["GSCS", 70]], "symbol set 70 is not loaded"],
  [[["GSQLOC"]], "there is no locator data"],
  [
    [
      ["GSENAB", 2, 1, 1],
      ["GSILOC", 1, 0, 0, 0],
    ],
    "the locator device is enabled",
  ],
  [[["FSPDEL", 0]], "page 0 cannot be deleted"],
  [[["DSUSE", 1, 5]], "ADM0082 E device 5 is not open"],
  [
    [
      ["ASDFLD", 1, 1, 1, 1, 9, 0],
      ["ASDFLD", 2, 1, 9, 1, 9, 0],
    ],
    "field 2 would overlap field 1",
  ],
  [
    [
      ["GSFLD", 1, 1, 9, 9],
      ["ISFLD", 9, 9, 2, 2, 0],
    ],
    "cannot overlap",
  ],
  [[["GSLOAD", "../x", []]], "is not a name"],
  [
    [
      ["GSSAVE", [], "A", [], ""],
      ["GSSAVE", [], "A", [1], ""],
    ],
    "A.ADMGDF exists already",
  ],
  [[["IMACRT", 1, 2000000, 1, 0, 0, 0, 0, 0]], "is too large"],
  [[["IMXFER", -1, 1, 0]], "ADM3477 E the scanner is not ready"],
  [[["IMAGTS", 0, 0, 3, 3]], "CPDS, is not supported"],
  [
    [
      ["IMPCRT", 1],
      ["IMRNEG", 1],
      ["IMREX", 1, 0, 1, 0, 1],
    ],
    "an extraction starts a transform",
  ],
  [
    [
      ["IMPCRT", 1],
      ["IMRNEG", 1],
      ["IMXFER", 0, 1, 1],
    ],
    "not ended by IMRPL",
  ],
])("%j is refused", (calls, message) => {
  const { g, takeErrors } = start();
  for (const [name, ...args] of calls) g[name](...args);
  expect(g.FSQERR()).toMatchObject({ severity: 8, call: calls.at(-1)[0] });
  expect(takeErrors()).toEqual([expect.stringContaining(message)]);
  expect(g.FSQERR().severity).toBe(0);
});

test("each call that is not built says so, by name", () => {
  const names = Object.keys(CALLS).filter((name) => CALLS[name].signature === NOT_BUILT);
  const { g, takeErrors } = start();
  for (const name of names) g[name](1, "any");
  expect(takeErrors()).toEqual(
    names.map((name) => expect.stringContaining(`${name} is not built`)),
  );
  expect(names).toEqual(expect.arrayContaining(["MSREAD", "WSCRT", "CGSAVE", "CHVENN"]));
});

test("a call before FSINIT fails on the console, and a failed query gives zeros", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  expect(createGddm().GSQCP()).toEqual({ x: 0, y: 0 });
  expect(warn.mock.calls).toEqual([["GSQCP: ADM9009 S FSINIT must come first"]]);
  warn.mockRestore();
});

test("an exit gets what reaches its threshold, and at 0 traces every call", () => {
  const { g } = start();
  const seen = [];
  const exit = ({ call, severity }) => seen.push(`${call} ${severity}`);
  g.FSEXIT(exit, 8);
  g.GSLSS(2, "ADMUUSRP", 65);
  expect(g.FSQERR().severity).toBe(4);
  g.GSLT(99);
  g.FSEXIT(exit, 0);
  g.GSCOL(1);
  expect(seen).toEqual(["GSLT 8", "GSCOL 0"]);
});

test("the call that would close a cycle is refused, and the rest is drawn", () => {
  const { g, takeErrors } = start();
  for (const [id, callee] of [
    [1, 2],
    [2, 3],
    [3, 1],
    [4, 4],
  ]) {
    g.GSSEG(id);
    g.GSCALL(callee, 0, ...IDENTITY);
    g.GSLINE(id, 50);
    g.GSSCLS();
  }
  expect(takeErrors()).toEqual([
    expect.stringContaining("cycle: 3 > 1 > 2 > 3"),
    expect.stringContaining("cycle: 4 > 4"),
  ]);
  expect(worldLines(g)).toHaveLength(3 + 2 + 1 + 1);
});

test("calls that double at each level are refused before they are drawn", () => {
  const { g, takeErrors } = start();
  for (let id = 1; id <= 60; id++) {
    g.GSSEG(id);
    g.GSCALL(id + 1, 0, ...IDENTITY);
    g.GSCALL(id + 1, 0, ...IDENTITY);
    g.GSSCLS();
    g.GSSATI(6, 0);
  }
  g.GSLINE(5, 5);
  expect(worldLines(g)).toHaveLength(1);
  expect(takeErrors()).toEqual([expect.stringMatching(/^ADM0273 E the calls of segment 1 /)]);
});

test("a chain of calls is refused past 100 levels, in whatever order it was made", () => {
  const { g, takeErrors } = start();
  for (let id = 1; id <= 103; id++) {
    g.GSSEG(id);
    if (id > 1) g.GSCALL(id - 1, 0, ...IDENTITY);
    else g.GSLINE(5, 5);
    g.GSSCLS();
  }
  expect(worldLines(g)).toHaveLength(101);
  expect(takeErrors()).toEqual(Array(2).fill(expect.stringContaining("more than 100 deep")));
});

test("with nobody at the terminal, reads get Enter and then PF3, but not for ever", async () => {
  const g = createGddm();
  g.FSINIT();
  expect([await g.ASREAD(), await g.ASREAD()].map(({ type, value }) => [type, value])).toEqual([
    [0, 0],
    [1, 3],
  ]);
  const loop = async () => {
    for (;;) await g.ASREAD();
  };
  await expect(loop()).rejects.toMatchObject({ code: "END_OF_INPUT" });
});

const integer = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: -1, max: 4 }) },
  fc.constantFrom(10, 65, 80, 2 ** 31 - 1),
);
const real = fc.oneof(
  { weight: 5, arbitrary: fc.integer({ min: -2, max: 20 }) },
  fc.constantFrom(0.5, 1e-30, 1e20, -1e70),
);
const word = fc.constantFrom("", "*", "A", "VALUES", "LOGA", "C5", "<é>;\n");
const list = (item) => fc.array(item, { maxLength: 6 });
const rows = (item) => fc.array(fc.array(item, { minLength: 3, maxLength: 3 }), { maxLength: 3 });
const VALUES = {
  int: integer,
  real,
  name: word,
  text: word,
  names: list(word),
  texts: list(word),
  ints: list(integer),
  reals: list(real),
  intRows: rows(integer),
  shortRows: rows(integer),
  realRows: rows(real),
  bytes: fc.uint8Array({ maxLength: 12 }),
  exit: fc.constant(0),
};

test("no sequence of calls throws, or leaves a picture that is not plain finite data", async () => {
  const usable = Object.entries(CALLS).filter(
    ([name, { signature }]) => signature !== NOT_BUILT && name !== "FSTERM",
  );
  const step = fc.oneof(
    ...usable.map(([name, entry]) =>
      fc.tuple(
        fc.constant(name),
        ...argumentsOf(parametersOf(entry)).map(({ kind }) => VALUES[kind]),
      ),
    ),
  );
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 150, maxLength: 150 }),
    async (steps) => {
      const g = createGddm({ onError() {}, input: () => ({ key: "Enter", at: { x: 9, y: 9 } }) });
      g.FSINIT();
      // GSREAD would wait for ever for a key that this user never presses.
      for (const [name, ...args] of steps)
        await (name === "GSREAD" ? g.GSREAD(0) : g[name](...args));
      expect(toSvg(structuredClone(g.picture()))).not.toMatch(/NaN|Infinity|undefined/);
    },
  );
  await fc.assert(property, { seed: 11, numRuns: Number(process.env.GDDM_RUNS ?? 40) });
});
