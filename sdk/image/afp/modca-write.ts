// Writes an AFP document in which each page is one image object, as large as the page.
import { concatenate } from "../../core/bytes.ts";
import type { Bitmap } from "../bitmap.ts";
import { bigEndian } from "../bytes.ts";
import { ASSUMED_RESOLUTION, type Compression, type Writer } from "../writer.ts";
import { PER_TEN_INCHES } from "./ioca-fields.ts";
import { segmentOf, sizeParameters } from "./ioca-write.ts";
import { Id, structuredField } from "./modca-fields.ts";

const Triplet = {
  CharacterSet: 0x01,
  Mapping: 0x04,
  Position: 0x43,
  Units: 0x4b,
  AreaSize: 0x4c,
} as const;
const UNITS_PER_INCH = 240;
const UNITS = [
  PER_TEN_INCHES,
  PER_TEN_INCHES,
  ...bigEndian(UNITS_PER_INCH * 10, 2),
  ...bigEndian(UNITS_PER_INCH * 10, 2),
];
const AREA_ID = 1;
const ACTUAL_SIZE = 2;
const SCALE_TO_FIT = 0x20;
const PAGE_COORDINATES = 1;
/** An origin of 0, 0, then axes at 0 and 90 degrees. */
const UPRIGHT = [0, 0, 0, 0, 0, 0, 0, 0, 0x2d, 0];
const NAME_CCSID = 500;
const EBCDIC = { D: 0xc4, I: 0xc9, P: 0xd7, zero: 0xf0 } as const;

/** A letter and seven digits. */
function nameOf(letter: number, number: number): number[] {
  return [
    letter,
    ...Array.from(String(number).padStart(7, "0"), (digit) => EBCDIC.zero + Number(digit)),
  ];
}

function triplet(id: number, ...data: number[]): number[] {
  return [data.length + 2, id, ...data];
}

function pageFields(image: Bitmap, number: number, compression: Compression): Uint8Array[] {
  const resolution = image.resolution ?? ASSUMED_RESOLUTION;
  const bitmap = { ...image, resolution };
  const inches = [bitmap.width / resolution.x, bitmap.height / resolution.y];
  const size = inches.flatMap((side) => bigEndian(Math.ceil(side * UNITS_PER_INCH), 3));
  const area = [
    ...triplet(Triplet.Position, AREA_ID),
    ...triplet(Triplet.Units, ...UNITS),
    ...triplet(Triplet.AreaSize, ACTUAL_SIZE, ...size),
  ];
  const position = [...UPRIGHT, 0, ...UPRIGHT, PAGE_COORDINATES];
  const mapping = triplet(Triplet.Mapping, SCALE_TO_FIT);
  return [
    structuredField(Id.BeginPage, nameOf(EBCDIC.P, number)),
    structuredField(Id.BeginActiveEnvironment),
    structuredField(Id.PageDescriptor, [...UNITS, ...size, 0, 0, 0]),
    structuredField(Id.EndActiveEnvironment),
    structuredField(Id.BeginImage, nameOf(EBCDIC.I, number)),
    structuredField(Id.BeginObjectEnvironment),
    structuredField(Id.AreaDescriptor, area),
    structuredField(Id.AreaPosition, [AREA_ID, position.length + 1, ...position]),
    structuredField(Id.MapImage, [...bigEndian(mapping.length + 2, 2), ...mapping]),
    structuredField(Id.ImageDescriptor, sizeParameters(bitmap)),
    structuredField(Id.EndObjectEnvironment),
    ...segmentOf(bitmap, compression).map((piece) => structuredField(Id.ImageData, piece)),
    structuredField(Id.EndImage, nameOf(EBCDIC.I, number)),
    structuredField(Id.EndPage, nameOf(EBCDIC.P, number)),
  ];
}

export function modcaWriter(compression: Compression): Writer {
  const pages: Uint8Array[][] = [];
  const name = nameOf(EBCDIC.D, 1);
  const characterSet = triplet(Triplet.CharacterSet, 0, 0, ...bigEndian(NAME_CCSID, 2));
  return {
    add: (bitmap) => pages.push(pageFields(bitmap, pages.length + 1, compression)),
    finish: () =>
      concatenate([
        structuredField(Id.BeginDocument, [...name, 0, 0, ...characterSet]),
        ...pages.flat(),
        structuredField(Id.EndDocument, name),
      ]),
  };
}
