// A test of one example. When pictures.soak.ts runs it, its picture is also written in each format.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { toPdf, toPng, toSvg } from "../../sdk/gddm/index.ts";
import { disagreement, svgPixels } from "./terminal.ts";

export function pngPixels(file) {
  const image = decode(file);
  const colours = new Int32Array(
    Uint8Array.from(image.palette.flatMap((rgb) => [...rgb, 255])).buffer,
  );
  const data = new Int32Array(image.data.length);
  for (let at = 0; at < data.length; at++) data[at] = colours[image.data[at]];
  return { width: image.width, height: image.height, data };
}

async function compareFormats(title, picture) {
  const png = toPng(picture);
  if (process.env.GDDM_PICTURES) {
    const path = join(process.env.GDDM_PICTURES, title.split(":")[0].replace(/\W+/g, "-"));
    writeFileSync(`${path}.png`, png);
    writeFileSync(`${path}.svg`, toSvg(picture));
    writeFileSync(`${path}.pdf`, await toPdf(picture));
  }
  expect(disagreement(await svgPixels(picture), pngPixels(png), picture)).toBe(0);
}

export const thorough = { isOn: false };

/** `run` returns the picture. */
export function example(title, run) {
  test(title, async () => {
    const picture = await run();
    if (thorough.isOn) await compareFormats(title, picture);
  });
}
