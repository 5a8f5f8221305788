// Each operation beside a model that works one pixel at a time.
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  createBitmap,
  extract,
  mix,
  negate,
  reflect,
  scale,
  scaleToGrey,
  toBilevel,
  toImageData,
  turn,
} from "../../sdk/image/index.ts";
import { bitmaps, draw, pixel, pixels, SAMPLE, SEEDED } from "./pictures.ts";

const offset = fc.integer({ min: -30, max: 60 });
const side = fc.integer({ min: 1, max: 200 });

function forAll(arbitraries, check) {
  fc.assert(fc.property(bitmaps, ...arbitraries, check), SEEDED);
}

function expectPicture(bitmap, width, height, isBlack) {
  expect(pixels(bitmap)).toBe(pixels(draw(width, height, isBlack)));
}

/** The source pixels that one target pixel stands for. */
function area(source, width, height, x, y) {
  const span = (n, size, newSize) => {
    const first = Math.floor((n * size) / newSize);
    return Array.from(
      { length: Math.max(1, Math.floor(((n + 1) * size) / newSize) - first) },
      (_, more) => first + more,
    );
  };
  return span(y, source.height, height).flatMap((row) =>
    span(x, source.width, width).map((column) => pixel(source, column, row)),
  );
}

test("extract", () => {
  forAll([offset, offset, side, side], (source, x, y, width, height) => {
    expectPicture(extract(source, { x, y, width, height }), width, height, (i, j) =>
      pixel(source, x + i, y + j),
    );
  });
});

test("mix", () => {
  const rules = {
    copy: (s) => s,
    or: (s, t) => s | t,
    and: (s, t) => s & t,
    xor: (s, t) => s ^ t,
    erase: (s, t) => t & ~s,
  };
  forAll(
    [bitmaps, offset, fc.integer({ min: -9, max: 9 }), fc.constantFrom(...Object.keys(rules))],
    (before, source, x, y, mode) => {
      const target = { ...before, data: before.data.slice() };
      mix(target, source, x, y, mode);
      expectPicture(target, before.width, before.height, (i, j) => {
        const inside = i >= x && j >= y && i < x + source.width && j < y + source.height;
        return inside
          ? rules[mode](pixel(source, i - x, j - y), pixel(before, i, j))
          : pixel(before, i, j);
      });
    },
  );
});

test("a small picture goes into a very wide one, and comes out again", () => {
  const wide = createBitmap(20000, 50);
  mix(wide, SAMPLE, 15003, 2);
  expectPicture(wide, 20000, 50, (x, y) => pixel(SAMPLE, x - 15003, y - 2));
  expect(pixels(extract(wide, { ...SAMPLE, x: 15003, y: 2 }))).toBe(pixels(SAMPLE));
});

test("turn, reflect and negate", () => {
  forAll([], (source) => {
    const { width, height } = source;
    const [right, bottom] = [width - 1, height - 1];
    expectPicture(turn(source, 1), height, width, (x, y) => pixel(source, y, bottom - x));
    expectPicture(turn(source, 2), width, height, (x, y) => pixel(source, right - x, bottom - y));
    expectPicture(turn(source, -1), height, width, (x, y) => pixel(source, right - y, x));
    expect(pixels(turn(source, 4))).toBe(pixels(source));
    expectPicture(reflect(source, "left-right"), width, height, (x, y) =>
      pixel(source, right - x, y),
    );
    expectPicture(reflect(source, "top-bottom"), width, height, (x, y) =>
      pixel(source, x, bottom - y),
    );
    expectPicture(negate(source), width, height, (x, y) => !pixel(source, x, y));
  });
  expect(turn({ ...SAMPLE, resolution: { x: 204, y: 98 } }, 1).resolution).toEqual({
    x: 98,
    y: 204,
  });
});

test.each([
  ["first", (found) => found[0]],
  ["black", (found) => found.includes(1)],
  ["white", (found) => !found.includes(0)],
])("scale, keeping %s", (keep, rule) => {
  forAll([side, fc.integer({ min: 1, max: 14 })], (source, width, height) => {
    expectPicture(scale(source, width, height, keep), width, height, (x, y) =>
      rule(area(source, width, height, x, y)),
    );
  });
});

test("a thumbnail's greys are the share of white", () => {
  forAll(
    [fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 9 })],
    (source, width, height) => {
      const { data } = scaleToGrey(source, width, height);
      const errors = Array.from(data, (grey, at) => {
        const found = area(source, width, height, at % width, Math.floor(at / width));
        return Math.abs(grey - (255 * found.filter((black) => !black).length) / found.length);
      });
      expect(Math.max(...errors)).toBeLessThan(0.501);
    },
  );
});

test.each(["ordered", "diffusion"])("an %s halftone keeps the brightness", (halftone) => {
  for (const grey of [0, 40, 128, 200, 255]) {
    const bitmap = toBilevel(
      { width: 128, height: 128, data: new Uint8Array(128 * 128).fill(grey) },
      { halftone },
    );
    for (const found of scaleToGrey(bitmap, 2, 2).data)
      expect(Math.abs(found - grey)).toBeLessThan(4);
  }
});

test("pixels for a canvas", () => {
  const expected = Array.from({ length: 101 * 45 }, (_, at) => {
    const grey = pixel(SAMPLE, at % 101, Math.floor(at / 101)) ? 0 : 255;
    return [grey, grey, grey, 255];
  });
  expect([...toImageData(SAMPLE).data]).toEqual(expected.flat());
  expect([
    ...toImageData(
      draw(4, 1, (x) => x > 0),
      { width: 1, height: 1 },
    ).data,
  ]).toEqual([64, 64, 64, 255]);
});

test("a result owns its memory, so it can be transferred", () => {
  const turned = turn(SAMPLE, 1);
  const moved = structuredClone(turned, { transfer: [turned.data.buffer] });
  expect(moved.data.buffer.byteLength).toBe(6 * 101);
  expect(pixels(turn(moved, 3))).toBe(pixels(SAMPLE));
});

test("bad arguments are refused", () => {
  expect(() => scale(SAMPLE, 0, 5)).toThrow("an image cannot be 0 x 5 pixels");
  expect(() => scale(SAMPLE, 50000, 50000)).toThrow(/too large/);
  expect(() => scale(SAMPLE, 5, 5, "grey")).toThrow(
    "keep is one of first, black, white, not 'grey'",
  );
  expect(() => turn(SAMPLE, 0.5)).toThrow(/0.5 quarters/);
  expect(() => extract(SAMPLE, { x: 0.5, y: 0, width: 1, height: 1 })).toThrow(/no pixel/);
});
