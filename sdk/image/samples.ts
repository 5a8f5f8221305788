// The greys of a file's samples, whatever their depth and colours. Transparency shows white paper.
import { WHITE } from "./grey.ts";

export interface SampleLayout {
  /** Pixels in a row. Each row starts on a byte. */
  width: number;
  /** Bits in a sample: 1, 2, 4, 8, or 16 with the high byte first. */
  depth: number;
  /** Grey; grey and alpha; red, green and blue; or those and alpha. */
  channels: number;
  /** The brightest sample, if not all its bits. */
  max?: number;
  /** For one channel: the grey of each sample. */
  palette?: ArrayLike<number>;
  /** Samples count ink instead of light. */
  subtractive?: boolean;
  /** The samples of a colour that stands for transparent. */
  transparent?: ArrayLike<number>;
}

export const DEPTHS = [1, 2, 4, 8, 16];

/** Brightness by the weights of ITU-R BT.601. */
export function luma(red: number, green: number, blue: number): number {
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}

export function onPaper(grey: number, opacity: number): number {
  return Math.round(WHITE - (WHITE - grey) * opacity);
}

export function sampleStride({ width, depth, channels }: SampleLayout): number {
  return Math.ceil((width * depth * channels) / 8);
}

function unpackRow(bytes: Uint8Array, start: number, depth: number, samples: Uint16Array): void {
  const mask = (1 << depth) - 1;
  for (let index = 0, bit = 0; index < samples.length; index++, bit += depth) {
    const at = start + (bit >> 3);
    samples[index] =
      depth === 16
        ? (bytes[at] << 8) | bytes[at + 1]
        : (bytes[at] >> (8 - depth - (bit & 7))) & mask;
  }
}

function greyRow(samples: Uint16Array, layout: SampleLayout, greys: Uint8Array): void {
  const { channels, palette, subtractive, transparent, max = 2 ** layout.depth - 1 } = layout;
  for (let x = 0, at = 0; x < greys.length; x++, at += channels) {
    const first = samples[at];
    const level = channels < 3 ? first : luma(first, samples[at + 1], samples[at + 2]);
    const light = Math.min(level / max, 1) * WHITE;
    const grey = palette ? (palette[first] ?? 0) : subtractive ? WHITE - light : light;
    const keyed =
      transparent?.[0] === first &&
      (channels < 3 || (transparent[1] === samples[at + 1] && transparent[2] === samples[at + 2]));
    const opacity = channels % 2 === 0 ? samples[at + channels - 1] / max : 1;
    greys[x] = keyed ? WHITE : onPaper(grey, opacity);
  }
}

/** `height` rows of greys. Rows that `bytes` lacks are white. */
export function samplesToGrey(bytes: Uint8Array, layout: SampleLayout, height: number): Uint8Array {
  const { width } = layout;
  const stride = sampleStride(layout);
  const greys = new Uint8Array(width * height).fill(WHITE);
  const samples = new Uint16Array(width * layout.channels);
  for (let y = 0; y < height && (y + 1) * stride <= bytes.length; y++) {
    unpackRow(bytes, y * stride, layout.depth, samples);
    greyRow(samples, layout, greys.subarray(y * width, (y + 1) * width));
  }
  return greys;
}
