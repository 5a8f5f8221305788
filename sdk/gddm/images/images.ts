// The images and projections of an instance. A bitmap is never changed once it is here: a change
// replaces it, so pictures and other images may share it.
import type { Bitmap, Resolution } from "../../image/bitmap.ts";
import { existing } from "../errors.ts";
import { IDENTITY_PROJECTION, type Projection, type Source } from "./projection.ts";

export const SCANNER = -1;
export const PAGE_IMAGE = 0;
/** Ids from here up are those of IMAGID and IMPGID. */
const FIRST_GENERATED_ID = 2 ** 30;

export interface Coding {
  /** As IMAPTS and IMAGTS take them. */
  format: number;
  compression: number;
}

export class Images {
  readonly bitmaps = new Map<number, Bitmap>();
  readonly projections = new Map<number, Projection>();
  /** The resolutions of images for which IMARF has turned them off. */
  readonly dormantResolutions = new Map<number, Resolution>();
  readonly puts = new Map<number, Coding & { projection: Projection; chunks: Uint8Array[] }>();
  /** What each get has yet to give. */
  readonly gets = new Map<number, Uint8Array>();
  scanner: (Omit<Bitmap, "data"> & { sheet?: Source }) | undefined;
  echoesScans = false;
  #nextId = FIRST_GENERATED_ID;

  generateId(): number {
    while (this.bitmaps.has(this.#nextId) || this.projections.has(this.#nextId)) this.#nextId++;
    return this.#nextId++;
  }

  projection(id: number): Projection {
    return id === 0 ? IDENTITY_PROJECTION : existing("projection", this.projections, id);
  }
}
