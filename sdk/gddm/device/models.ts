// The kinds of device, and how the arguments of DSOPEN choose one.
import { Mode } from "../display/text.ts";
import { fail, inRange, oneOf, positive } from "../errors.ts";
import type { Point } from "../geometry.ts";
import type { ProfileName } from "../options.ts";

export interface Model {
  rows: number;
  columns: number;
  /** A character cell, in the device's dots. */
  cell: Point;
  /** A dot, in the pixels of our pictures, which are square. */
  dot: Point;
  /** Picture pixels to the inch. */
  resolution: number;
  /** The standard one, in dots. */
  lineWidth: number;
  paper: boolean;
  eightColours: boolean;
}

const SQUARE: Point = { x: 1, y: 1 };
const MILLIMETRES_PER_INCH = 25.4;

const DISPLAY_3472: Model = {
  rows: 32,
  columns: 80,
  cell: { x: 9, y: 16 },
  dot: SQUARE,
  resolution: 75,
  lineWidth: 1,
  paper: false,
  eightColours: false,
};

/** 480 by 288 dots, whose shape gives the picture space that IBM states: 1 by 0.529663. */
const DISPLAY_5292: Model = {
  rows: 24,
  columns: 80,
  cell: { x: 6, y: 12 },
  dot: { x: 2, y: (0.529663 * 2 * 479) / 287 },
  resolution: 100,
  lineWidth: 1,
  paper: false,
  eightColours: true,
};

const PLOTTER: Model = { ...DISPLAY_3472, cell: { x: 18, y: 32 }, resolution: 127, paper: true };

function printer(resolution: number): Model {
  return {
    rows: 80,
    columns: 132,
    cell: { x: Math.round(resolution / 16), y: Math.floor((resolution * 11) / 80) },
    dot: SQUARE,
    resolution,
    lineWidth: Math.max(1, Math.round(resolution / 100)),
    paper: true,
    eightColours: false,
  };
}

export interface Profile {
  display: Model;
  textMode: Mode;
  messagePrefix: string;
  /** IBM i counts severities in tens, where the mainframe counts in fours. */
  severityStep: number;
}

export const PROFILES: Record<ProfileName, Profile> = {
  mainframe: {
    display: DISPLAY_3472,
    textMode: Mode.String,
    messagePrefix: "ADM",
    severityStep: 4,
  },
  ibmi: { display: DISPLAY_5292, textMode: Mode.Stroke, messagePrefix: "CPG", severityStep: 10 },
};

export const enum Family {
  Direct = 1,
  TextPrinter = 3,
  PageFile = 4,
}

const TOKENS: [RegExp, Model][] = [
  [/^5292/, DISPLAY_5292],
  [/^[A-Z]?(3179|3192|3193|327[89]|3290|3472|5080)/, DISPLAY_3472],
  [/^[A-Z]?(618\d|737\d)/, PLOTTER],
  [/^(IMG600|[A-Z]?4250)/, printer(600)],
  [/^(IMG240|IPDS|522X|[A-Z]?(38\d\d|4028|42[123]4|522[45]))/, printer(240)],
  [/^(SVG|PNG|PDF)$/, printer(240)],
];

export function modelFor(family: number, token: string, names: string[], profile: Profile): Model {
  inRange("the device family", family, 1, 4);
  if (token !== "*" && token !== "") {
    const found = TOKENS.find(([pattern]) => pattern.test(token));
    return found?.[1] ?? fail("noDevice", `device token ${token} is not known`);
  }
  if (names.includes("ADMPLOT")) return PLOTTER;
  return family === Family.Direct ? profile.display : printer(240);
}

export interface Processing {
  model: Model;
  copies: number;
  /** What is white in an image prints black. */
  invertImages: boolean;
  /** The code of an option whose length we do not know, and at which reading stopped. */
  unknown?: number;
}

const enum Option {
  PrintControl = 4,
  DocumentType = 5,
  PageSize = 8,
  Format = 9,
  ImageInversion = 42,
}

const MAX_COPIES = 100;
const LARGEST_PAGE_INCHES = 100;

function resized(model: Model, [width, depth, unit]: number[]): Model {
  const perInch = oneOf("the unit of a page size", unit, [0, 1]) === 0 ? 10 : MILLIMETRES_PER_INCH;
  const cells = (size: number, cell: number): number => {
    inRange("a page's side", positive("a page's side", size), 1, LARGEST_PAGE_INCHES * perInch);
    return Math.max(1, Math.round(((size / perInch) * model.resolution) / cell));
  };
  const { cell, dot } = model;
  return { ...model, columns: cells(width, cell.x * dot.x), rows: cells(depth, cell.y * dot.y) };
}

/** Reads DSOPEN's processing options: each is a code, and then its values. */
export function processingFor(model: Model, options: number[]): Processing {
  const processing: Processing = { model, copies: 1, invertImages: false };
  const rest = options.slice();
  const take = (code: number, count: number): number[] =>
    count >= 0 && rest.length >= count
      ? rest.splice(0, count)
      : fail("argument", `processing option ${code} lacks some of its values`);
  for (let code = rest.shift(); code !== undefined; code = rest.shift()) {
    if (code === Option.PageSize) processing.model = resized(model, take(code, 3));
    else if (code === Option.ImageInversion) processing.invertImages = take(code, 1)[0] === 2;
    else if (code === Option.DocumentType || code === Option.Format) take(code, 1);
    else if (code === Option.PrintControl) {
      const [, copies = 1] = take(code, take(code, 1)[0]);
      processing.copies = inRange("the number of copies", copies || 1, 1, MAX_COPIES);
    } else if (code !== 0) return { ...processing, unknown: code };
  }
  return processing;
}

/** A character cell, in picture pixels. */
export function cellOf({ cell, dot }: Model): Point {
  return { x: cell.x * dot.x, y: cell.y * dot.y };
}
