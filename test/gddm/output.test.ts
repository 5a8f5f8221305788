// The output formats, and `greenbar gddm`.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodePDFRawStream, PDFDocument } from "@cantoo/pdf-lib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { drawOnCanvas, pickSegment, toPdf, toPng, toSvg } from "../../sdk/gddm/index.ts";
import { TextBuffer } from "../../sdk/gddm/output/text-buffer.ts";
import { greenbar, scratchFolder } from "../cli/greenbar.ts";
import { pngPixels } from "./example.ts";
import { disagreement, filledSquare, start, svgPixels } from "./terminal.ts";

function drawn(text = "Text") {
  const terminal = start();
  const { g } = terminal;
  g.GSSEG(4);
  filledSquare(g, 10, 10, 30);
  g.GSCHAR(5, 70, text);
  g.GSSCLS();
  return terminal;
}

test("text in SVG stays text, whatever it holds", async () => {
  const picture = drawn('</text><script>"&\u0001\ud800é漢').g.picture();
  const svg = toSvg(picture, { idPrefix: '"><x' });
  const [, content] = /<text[^>]*>([^<]*)<\/text>/.exec(svg);
  expect(content.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe(
    '</text><script>"&  é漢',
  );
  expect(new Set(svg.match(/<\w+/g))).toEqual(new Set(["<svg", "<rect", "<g", "<path", "<text"]));
  expect(disagreement(await svgPixels(picture), pngPixels(toPng(picture)), picture)).toBe(0);
});

test("numbers are written as JavaScript rounds them", () => {
  const property = fc.property(
    fc.integer({ min: -2e9, max: 2e9 }),
    fc.constantFrom(1, 1000, 1e6),
    (large, divisor) => {
      const value = Math.trunc(large / divisor) / 100;
      const text = Buffer.from(new TextBuffer().number(value, 32).bytes).toString();
      expect(text).toBe(`${Math.abs(value) < 1e7 ? value : value.toFixed(0)} `);
    },
  );
  fc.assert(property, { seed: 11, numRuns: 500 });
});

test("a picture that has crossed threads draws and picks alike, on a canvas as in PNG", () => {
  const { g } = drawn();
  const picture = structuredClone(g.picture());
  const context = {
    canvas: { width: 0, height: 0 },
    putImageData: (pixels) => Object.assign(context, { pixels }),
  };
  drawOnCanvas(context, picture, { scale: 0.5 });
  expect(context.canvas).toEqual({ width: 360, height: 256 });
  expect(
    Buffer.from(context.pixels.data.buffer).equals(
      Buffer.from(pngPixels(toPng(g.picture(), { scale: 0.5 })).data.buffer),
    ),
  ).toBe(true);
  expect(
    [
      [20, 20],
      [60, 20],
    ].map(([x, y]) => pickSegment(picture, g.pixelOf(x, y))?.segment),
  ).toEqual([4, undefined]);
  expect(() => toPng(picture, { scale: 1000 })).toThrow(/too large/);
});

test("PDF has a page of the device's size for each picture, with its text", async () => {
  const picture = drawn("(Text)").g.picture();
  const bytes = await toPdf([picture, picture]);
  const pages = (await PDFDocument.load(bytes)).getPages();
  const size = { width: expect.closeTo(9.6 * 72), height: expect.closeTo((512 / 75) * 72) };
  expect(pages.map((page) => page.getSize())).toEqual([size, size]);
  const content = Buffer.from(decodePDFRawStream(pages[1].node.Contents()).decode()).toString();
  expect(content).toContain(`<${Buffer.from("(Text)").toString("hex")}> Tj`);
  expect(await toPdf([picture, picture])).toEqual(bytes);
});

test("greenbar gddm draws a saved picture, and leaves no file for a damaged one", () => {
  const { g, files } = drawn();
  g.GSSAVE([], "A", [], "");
  const saved = files.get("A.ADMGDF");
  const cwd = scratchFolder({ "a.gdf": saved, "cut.gdf": saved.subarray(0, -6) });
  expect(greenbar(["gddm", "a.gdf", "a.png"], { cwd })).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  expect(readFileSync(join(cwd, "a.png")).equals(toPng(g.picture()))).toBe(true);
  expect(greenbar(["gddm", "-", "-", "--paper"], { input: saved }).stdout).toContain(
    'fill="#ffffff"',
  );
  const { status, stderr } = greenbar(["gddm", "cut.gdf", "cut.svg"], { cwd });
  expect([status, existsSync(join(cwd, "cut.svg"))]).toEqual([1, false]);
  expect(stderr).toMatch(
    /cut.gdf: GDF order X'C3' \(text\) at offset \d+: the data ends inside it/,
  );
  expect(greenbar(["gddm", "a.gdf", "a.gif"], { cwd }).status).toBe(2);
});
