// greenbar/image: scanned black-and-white documents. See docs/images.md.
export { type Bitmap, createBitmap, type Rectangle, type Resolution } from "./bitmap.ts";
export { type FaxDecodeOptions, FaxDecoder } from "./fax/decoder.ts";
export { encodeFax, type FaxEncodeOptions, FaxEncoder } from "./fax/encoder.ts";
export { decodeFax } from "./fax/framing.ts";
export type { FaxCoding, FaxOptions } from "./fax/stream.ts";
export {
  type BilevelOptions,
  type GreyImage,
  type Pixels,
  scaleToGrey,
  toBilevel,
  toImageData,
} from "./grey.ts";
export type { DecodedPage, ImageWarning, Page, ReadOptions } from "./page.ts";
export { extract, type Keep, type MixMode, mix, negate, reflect, scale, turn } from "./raster.ts";
export { type ImageFile, type InputFormat, readImage } from "./read.ts";
export { type OutputFormat, type WriteOptions, type WrittenImage, writeImage } from "./write.ts";
export type { Compression } from "./writer.ts";
