// What the samples of a TIFF page mean.
import { unsupported } from "../bitmap.ts";
import { WHITE } from "../grey.ts";
import { DEPTHS, luma, type SampleLayout, sampleStride } from "../samples.ts";
import type { Directory } from "./directory.ts";

export const Photometric = { WhiteIsZero: 0, BlackIsZero: 1, Rgb: 2, Palette: 3, Mask: 4 } as const;
const OTHER_MODELS: Record<number, string> = { 5: "CMYK", 6: "YCbCr", 8: "CIE L*a*b*" };
const HORIZONTAL_PREDICTOR = 2;
const BRIGHTEST_IN_MAP = 0xffff;

function paletteOf(directory: Directory, depth: number): number[] {
  directory.required("ColorMap");
  const size = 2 ** depth;
  return Array.from({ length: size }, (_, index) => {
    const [red, green, blue] = [0, 1, 2].map(
      (part) => directory.get("ColorMap", part * size + index) ?? 0,
    );
    return (luma(red, green, blue) * WHITE) / BRIGHTEST_IN_MAP;
  });
}

/** The layout of one pixel; the width is left to each strip or tile. */
export function layoutOf(directory: Directory): Omit<SampleLayout, "width"> {
  const depth = directory.whole("BitsPerSample") ?? 1;
  const channels = directory.whole("SamplesPerPixel") ?? 1;
  const model =
    directory.whole("PhotometricInterpretation") ??
    (depth === 1 ? Photometric.WhiteIsZero : Photometric.BlackIsZero);
  if (model > Photometric.Mask)
    throw unsupported(`TIFF colour model ${OTHER_MODELS[model] ?? model}`);
  const colours = model === Photometric.Rgb ? 3 : 1;
  const isPalette = model === Photometric.Palette;
  if (
    !DEPTHS.includes(depth) ||
    channels < colours ||
    channels > colours + 1 ||
    (isPalette && depth > 8)
  ) {
    throw unsupported(`TIFF with ${channels} samples of ${depth} bits`);
  }
  if (channels > 1 && directory.get("PlanarConfiguration") === 2)
    throw unsupported("TIFF with separate colour planes");
  if ((directory.get("SampleFormat") ?? 1) !== 1)
    throw unsupported("TIFF with signed or floating-point samples");
  const subtractive = model === Photometric.WhiteIsZero || model === Photometric.Mask;
  return {
    depth,
    channels,
    subtractive,
    palette: isPalette ? paletteOf(directory, depth) : undefined,
  };
}

/** Undoes the predictor, and puts the high byte of 16-bit samples first. */
export function plainSamples(
  stored: Uint8Array,
  directory: Directory,
  layout: SampleLayout,
): Uint8Array {
  const predicted =
    directory.get("Predictor") === HORIZONTAL_PREDICTOR && directory.get("Compression") !== 1;
  if (predicted && layout.depth < 8)
    throw unsupported(`a TIFF predictor on ${layout.depth}-bit samples`);
  const swapped = layout.depth === 16 && directory.littleEndian;
  if (!predicted && !swapped) return stored;
  const bytes = new Uint8Array(stored);
  const view = new DataView(bytes.buffer);
  const stride = sampleStride(layout);
  const size = layout.depth / 8;
  const pixel = size * layout.channels;
  for (let at = 0; at + size <= bytes.length; at += size) {
    const adds = predicted && at % stride >= pixel;
    if (size === 1) bytes[at] += adds ? bytes[at - pixel] : 0;
    else view.setUint16(at, view.getUint16(at, swapped) + (adds ? view.getUint16(at - pixel) : 0));
  }
  return bytes;
}
