// Random changes and reads, against a model that keeps the rows in an array and sorts them with
// plain comparisons of their values.
import fc from "fast-check";
import { expect, test } from "vitest";
import { dds } from "./dds.ts";
import { systemWith } from "./system.ts";

/** In the order of CCSID 37. */
const ALPHABET = " .$-azAZ09";
const compare = (a, b) => (a < b ? -1 : Number(a > b));
const byEbcdic = (a, b) =>
  compare(
    ...[a, b].map((text) => [...text.padEnd(4)].map((each) => ALPHABET.indexOf(each)).join("")),
  );
const byNumber = (a, b) => compare(Number(a), Number(b));
const text = fc.string({ unit: fc.constantFrom(...ALPHABET), maxLength: 4 });
const day = (min, max) =>
  fc
    .date({ min: new Date(min), max: new Date(max), noInvalidDate: true })
    .map((date) => date.toISOString().slice(0, 10));
const cents = fc.integer({ min: -999_999, max: 999_999 }).map((n) => (n / 100).toFixed(2));
const clock = fc.nat(47).map((n) => `${String(n >> 1).padStart(2, "0")}.${n & 1 ? "30" : "00"}.00`);

const KEYS = [
  ["4A", "", text, byEbcdic],
  ["4A VARLEN", "DESCEND", text, (a, b) => byEbcdic(b, a)],
  ["6P2", "", cents, byNumber],
  ["6S2", "DESCEND", cents, (a, b) => byNumber(b, a)],
  ["7P2", "ABSVAL", cents, (a, b) => byNumber(Math.abs(a), Math.abs(b))],
  ["9B2", "", cents, byNumber],
  ["9B2", "ABSVAL", cents, (a, b) => byNumber(Math.abs(a), Math.abs(b))],
  ["17F0 FLTPCN(*DOUBLE)", "", fc.double({ noNaN: true, noDefaultInfinity: true }), byNumber],
  ["-L DATFMT(*MDY)", "", day("1940-01-01", "2039-12-31"), compare],
  ["-L DATFMT(*EUR)", "", day("1000-01-01", "9999-12-31"), compare],
  ["-T TIMFMT(*USA)", "", clock, compare],
  [
    "3P0 ALWNULL",
    "",
    fc.option(fc.integer({ min: -2, max: 2 })),
    (a, b) => byNumber(a ?? 9, b ?? 9),
  ],
];

test("keys of every type sort by value, and equal ones by arrival", async () => {
  const files = KEYS.map(([field, order], at) => [
    `f${at}.pf`,
    dds(`R R; VALUE ${field}; AT 3P0; K VALUE ${order}`),
  ]);
  const system = await systemWith({ sources: Object.fromEntries(files) });
  for (const [index, [field, , arbitrary, order]] of KEYS.entries()) {
    const rows = fc
      .sample(arbitrary, { seed: index, numRuns: 200 })
      .map((value, at) => ({ value, at }));
    await system.file(`F${index}`).insert(rows);
    const read = await system.file(`F${index}`).read();
    expect(
      read.map(({ AT }) => Number(AT)),
      field,
    ).toEqual(rows.sort((a, b) => order(a.value, b.value)).map(({ at }) => at));
  }
});

const STEP = `dcl-f view keyed usage(*delete:*output) commit;
  dcl-pi *n; action char(6) const; x packed(1) const; y packed(1) const; seen varchar(9); end-pi;
  dcl-s got ind; got = *off; seen = '';
  select;
  when action = 'write'; a = x; b = y; write(e) r; seen = %char(%status);
  when action = 'chain'; chain (x:y) view; got = %found;
  when action = 'setll'; setll x view; seen = %char(%found) + %char(%equal);
  when action = 'setgt'; setgt (x:y) view; seen = %char(%found);
  when action = 'read'; read view; got = not %eof;
  when action = 'readp'; readp view; got = not %eof;
  when action = 'reade'; reade x view; got = not %eof;
  when action = 'readpe'; readpe x view; got = not %eof;
  when action = 'update'; a = x; b = y; update(e) r; seen = %char(%status);
  when action = 'delete'; delete(e) r; seen = %char(%status);
  when action = 'commit'; commit; setll *start view;
  when action = 'rolbk'; rolbk; setll *start view;
  endsl;
  if got; seen = %char(a) + ' ' + %char(b); endif;
  return;`;

/** A row is one number that sorts as its key does. A position between rows is a half. */
class Model {
  rows = [];
  committed = [];
  position = -Infinity;
  held = undefined;

  step(action, x, y) {
    const key = x * 10 - y;
    const group = (row) => Math.round(row / 10) === x;
    const shown = this.rows.filter((row) => row % 10 !== 0).sort(compare);
    const [next, prior] = [
      shown.find((row) => row > this.position),
      shown.findLast((row) => row < this.position),
    ];
    const { held } = this;
    if (action !== "write") this.held = undefined;
    if (action === "write" || action === "update" || action === "delete")
      return this.change(action, key, held);
    if (action === "chain") return this.take(shown.find((row) => row === key));
    if (action === "read") return this.take(next, Infinity);
    if (action === "readp") return this.take(prior, -Infinity);
    if (action.startsWith("read"))
      return this.take([action === "reade" ? next : prior].find(group));
    if (action.startsWith("set")) {
      const limit = action === "setll" ? x * 10 - 4.5 : key + 0.5;
      const first = shown.find((row) => row > limit);
      this.position = first === undefined ? Infinity : limit;
      return `${Number(first !== undefined)}${action === "setll" ? Number(group(first)) : ""}`;
    }
    if (action === "commit") this.committed = this.rows;
    [this.rows, this.position] = [this.committed, -Infinity];
    return "";
  }

  change(action, key, held) {
    if (action !== "write" && held === undefined) return "1221";
    const others = this.rows.filter((row) => action === "write" || row !== held);
    if (action !== "delete" && others.includes(key)) {
      this.held = held;
      return "1021";
    }
    this.rows = action === "delete" ? others : [...others, key];
    return "0";
  }

  take(row, otherwise = this.position) {
    [this.position, this.held] = [row ?? otherwise, row];
    const x = Math.round(row / 10) || 0;
    return row === undefined ? "" : `${x} ${x * 10 - row}`;
  }
}

test("any sequence of operations agrees with the model", async () => {
  const sources = {
    "base.pf": dds(". UNIQUE; R R; A 1P0; B 1S0; K B; K A"),
    "view.lf": dds("R R PFILE(BASE); K A; K B DESCEND; O B COMP(EQ 0)"),
  };
  const job = (await systemWith({ sources, programs: { step: STEP } })).createJob();
  await job.command("STRCMTCTL *CHG");
  const actions =
    "write write chain chain setll setgt read read readp reade readpe update update delete delete delete commit rolbk".split(
      " ",
    );
  const steps = fc.tuple(
    fc.constantFrom(...actions),
    fc.integer({ min: -2, max: 2 }),
    fc.integer({ min: -2, max: 2 }),
  );
  const model = new Model();
  for (const [index, step] of fc
    .sample(steps, { seed: 9, numRuns: 4000, unbiased: true })
    .entries())
    expect((await job.call("STEP", step)).params.seen, `step ${index}: ${step}`).toBe(
      model.step(...step),
    );
});
