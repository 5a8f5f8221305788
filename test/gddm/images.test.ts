// Projections against a model that works pixel by pixel, and image data in and out.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readImage, writeImage } from "../../sdk/image/index.ts";
import { BLACK, look, start } from "./terminal.ts";

function pack(rows) {
  const bits = rows.map((row) => row.join("").padEnd(Math.ceil(row.length / 8) * 8, "0")).join("");
  return Uint8Array.from(bits.match(/.{8}/g), (byte) => Number.parseInt(byte, 2));
}

function put(g, id, rows) {
  g.IMACRT(id, rows[0].length, rows.length, 0, 0, 0, 0, 0);
  g.IMAPTS(id, 0, 1, 1);
  g.IMAPT(id, pack(rows));
  g.IMAPTE(id);
}

function get(g, id, projection, format, compression, size = 1000) {
  const chunks = [];
  g.IMAGTS(id, projection, format, compression);
  for (let data = g.IMAGT(id, size); data.length > 0; data = g.IMAGT(id, size)) chunks.push(data);
  g.IMAGTE(id);
  expect(chunks.slice(0, -1).every((chunk) => chunk.length === size)).toBe(true);
  return Uint8Array.from(Buffer.concat(chunks));
}

const grid = (width, height, pixel) =>
  Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => pixel(x, y)));
const turned = (rows) => grid(rows.length, rows[0].length, (x, y) => rows[rows.length - 1 - x][y]);
const MODEL = {
  IMREX: (rows, left, right, top, bottom) =>
    grid(right - left + 1, bottom - top + 1, (x, y) => rows[top + y]?.[left + x] ?? 0),
  IMRSCL: (rows, across, down) =>
    grid(
      rows[0].length * across,
      rows.length * down,
      (x, y) => rows[Math.floor(y / down)][Math.floor(x / across)],
    ),
  IMRORN: (rows, quarters) => Array.from({ length: quarters }).reduce(turned, rows),
  IMRREF: (rows, axis) => (axis === 1 ? rows.map((row) => row.toReversed()) : rows.toReversed()),
  IMRNEG: (rows) => rows.map((row) => row.map((bit) => 1 - bit)),
};

const upTo = (min, max) => fc.integer({ min, max });
const IMAGE = upTo(1, 20).chain((width) =>
  fc.array(fc.array(upTo(0, 1), { minLength: width, maxLength: width }), {
    minLength: 1,
    maxLength: 9,
  }),
);
const TRANSFORM = fc.record({
  extract: fc.option(fc.tuple(upTo(0, 4), upTo(4, 24), upTo(0, 3), upTo(3, 11))),
  elements: fc.array(
    fc.oneof(
      fc.tuple(fc.constant("IMRSCL"), upTo(1, 2), upTo(1, 3)),
      fc.tuple(fc.constant("IMRORN"), upTo(0, 3)),
      fc.tuple(fc.constant("IMRREF"), upTo(1, 2)),
      fc.constant(["IMRNEG"]),
    ),
    { maxLength: 3 },
  ),
  place: fc.tuple(upTo(0, 9), upTo(0, 9)),
});

test("a projection of several transforms gives the model's pixels, in a target just large enough", () => {
  const property = fc.property(
    IMAGE,
    fc.array(TRANSFORM, { minLength: 1, maxLength: 3 }),
    (rows, transforms) => {
      const { g } = start();
      put(g, 1, rows);
      g.IMPCRT(1);
      const pieces = transforms.map(({ extract, elements, place: [left, top] }) => {
        const steps = extract ? [["IMREX", ...extract], ...elements] : elements;
        for (const [name, ...args] of steps) g[name](1, ...args);
        g.IMRPL(1, left, top, 0);
        return {
          left,
          top,
          rows: steps.reduce((image, [name, ...args]) => MODEL[name](image, ...args), rows),
        };
      });
      g.IMXFER(1, 2, 1);
      const width = Math.max(...pieces.map(({ left, rows }) => left + rows[0].length));
      const height = Math.max(...pieces.map(({ top, rows }) => top + rows.length));
      const pixel = (x, y) =>
        pieces.reduce((bit, { left, top, rows }) => rows[y - top]?.[x - left] ?? bit, 0);
      expect(g.IMAQRY(2, 0)).toMatchObject({ width, height });
      expect([get(g, 2, 0, 1, 1), get(g, 1, 0, 1, 1)]).toEqual([
        pack(grid(width, height, pixel)),
        pack(rows),
      ]);
    },
  );
  fc.assert(property, { seed: 11, numRuns: 80 });
});

test("data goes out and in again in every format, in chunks of any size", () => {
  const coding = fc.tuple(fc.constantFrom(1, -1, 2, -2), upTo(1, 2));
  const property = fc.property(IMAGE, coding, upTo(1, 9), (rows, [format, compression], size) => {
    const { g } = start();
    put(g, 1, rows);
    const data = get(g, 1, 0, format, compression, size);
    if (Math.abs(format) === 1) g.IMACRT(2, rows[0].length, rows.length, 0, 0, 0, 0, 0);
    g.IMAPTS(2, 0, format, compression);
    for (let at = 0; at < data.length; at += size) g.IMAPT(2, data.subarray(at, at + size));
    g.IMAPTE(2);
    expect(get(g, 2, 0, 1, 1)).toEqual(pack(rows));
  });
  fc.assert(property, { seed: 11, numRuns: 60 });
});

test("with reversed polarity, white codes as a fax's white, and format 2 is an IOCA image", () => {
  const { g } = start();
  put(
    g,
    1,
    grid(8, 2, () => 1),
  );
  expect(Buffer.from(get(g, 1, 0, -1, 2)).toString("hex")).toBe("001cc005001800c006003001800c");
  expect(readImage(get(g, 1, 0, -2, 2)).pages[0].decode().data).toEqual(Uint8Array.of(0, 0));
});

test.each([
  [2, 0b00000000],
  [3, 0b11000000],
])("scaling algorithm %d keeps its colour", (algorithm, expected) => {
  const { g } = start();
  put(g, 1, [[0, 1, 1, 0]]);
  g.IMPCRT(1);
  g.IMRSCL(1, 0.5, 1);
  g.IMRRAL(1, algorithm);
  g.IMRPL(1, 0, 0, 0);
  expect(get(g, 1, 1, 1, 1)).toEqual(Uint8Array.of(expected));
});

test("clearing, trimming and resolutions", () => {
  const { g } = start();
  put(
    g,
    1,
    grid(8, 3, () => 1),
  );
  g.IMACLR(1, 2, 3, 1, 9);
  g.IMATRM(1, 1, 4, 0, 1);
  expect(get(g, 1, 0, 1, 1)).toEqual(Uint8Array.of(0b11110000, 0b10010000));
  g.IMARES(1, 0, 100, 100, 0);
  g.IMARES(1, 0, 200, 100, 0);
  expect(g.IMAQRY(1, 1)).toMatchObject({ width: 8, height: 2, y: expect.closeTo(100 / 0.0254) });
  g.IMAPTS(2, 0, 2, 0);
  g.IMAPT(2, get(g, 1, 0, 2, 2));
  g.IMAPTE(2);
  expect(g.IMAQRY(2, 0)).toMatchObject({ x: 200, y: 100 });
  g.IMARF(1, 0);
  expect(g.IMAQRY(1, 0).hasResolution).toBe(0);
});

test("short data, and a stored object of another version, are refused and change nothing", () => {
  const { g, files, takeErrors } = start();
  put(g, 1, [[1], [1]]);
  g.IMAPTS(1, 0, 1, 1);
  g.IMAPT(1, Uint8Array.of(0));
  g.IMAPTE(1);
  g.IMASAV(1, 0, "A", "", 0);
  files.set(
    "B.ADMIMG",
    Buffer.from(
      Buffer.from(files.get("A.ADMIMG")).toString("latin1").replace('"version":1', '"version":2'),
      "latin1",
    ),
  );
  g.IMARST(1, 0, "B");
  files.set("C.ADMIMG", files.get("A.ADMIMG").subarray(0, -12));
  g.IMARST(1, 0, "C");
  expect(takeErrors()).toEqual(
    ["takes 2 bytes, not 1", "ADM0303 E B has version 2", "ADM9006 E"].map((part) =>
      expect.stringContaining(part),
    ),
  );
  expect(get(g, 1, 0, 1, 1)).toEqual(Uint8Array.of(128, 128));
});

test("CDPU prints the images of an AFP document at their size", async () => {
  const inch = {
    width: 120,
    height: 120,
    data: new Uint8Array(15 * 120).fill(255),
    resolution: { x: 120, y: 120 },
  };
  const { data } = await writeImage([inch, inch], { format: "afp" });
  const { g, shown } = start([], { files: new Map([["CLAIM.LISTAFP", data]]) });
  g.DSOPEN(1, 2, "*", [8, 20, 20, 0], ["PRINTER"]);
  g.DSUSE(1, 1);
  g.CDPU(["CLAIM"], []);
  expect([shown.length, look(shown[1], g).extent(BLACK).count]).toEqual([2, 240 * 240]);
});
