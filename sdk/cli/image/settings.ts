// The options of `greenbar image`.
import { GreenbarError } from "../../core/error.ts";
import type { Resolution } from "../../image/bitmap.ts";
import type { FaxDecodeOptions } from "../../image/fax/decoder.ts";
import { CODINGS, refusePrinterCompression } from "../../image/fax/stream.ts";
import { HALFTONES, WHITE } from "../../image/grey.ts";
import type { ReadOptions } from "../../image/page.ts";
import { compressionFor, type OutputFormat, type WriteOptions } from "../../image/write.ts";
import { oneOf, parseArguments, UsageError, wholeNumber } from "../command.ts";

const EXTENSIONS: Record<string, OutputFormat> = {
  tif: "tiff",
  tiff: "tiff",
  pdf: "pdf",
  png: "png",
  pbm: "pbm",
  ioca: "ioca",
  ica: "ioca",
  afp: "afp",
};

export interface Settings {
  paths: string[];
  info: boolean;
  workers: string | undefined;
  queue: string | undefined;
  page: number | undefined;
  /** The extension that --to names. */
  to: string | undefined;
  read: ReadOptions;
  /** Set when the input is a bare fax stream. */
  fax: FaxDecodeOptions | undefined;
  write: Omit<WriteOptions, "format">;
}

function optional<T>(text: string | undefined, parse: (text: string) => T): T | undefined {
  return text === undefined ? undefined : parse(text);
}

function numberIn(
  option: string,
  text: string | undefined,
  least: number,
  most = Infinity,
): number | undefined {
  const value = optional(text, (digits) => wholeNumber(option, digits));
  if (value === undefined || (value >= least && value <= most)) return value;
  throw new UsageError(`${option} is ${value < least ? `at least ${least}` : `at most ${most}`}`);
}

function codingOf<const T extends string>(option: string, text: string, choices: readonly T[]): T {
  refusePrinterCompression(text);
  return oneOf(option, text, choices);
}

function resolutionOf(text: string): Resolution {
  const [, x, y = x] = /^(\d{1,5}(?:\.\d+)?)(?:x(\d{1,5}(?:\.\d+)?))?$/i.exec(text) ?? [];
  if (Number(x) >= 1 && Number(y) >= 1) return { x: Number(x), y: Number(y) };
  throw new UsageError(`--resolution takes pixels to the inch, as 240 or 204x196, not '${text}'`);
}

export function readSettings(args: string[]): Settings {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const { values, positionals } = parseArguments(args, {
    page: text,
    compression: text,
    to: text,
    resolution: text,
    threshold: text,
    halftone: text,
    strict: flag,
    info: flag,
    workers: text,
    queue: text,
    from: text,
    width: text,
    height: text,
    "low-bit-first": flag,
    "byte-aligned": flag,
    inverted: flag,
  });
  const { strict, inverted, "low-bit-first": lowBitFirst, "byte-aligned": byteAligned } = values;
  const framing = {
    width: numberIn("--width", values.width, 1),
    height: numberIn("--height", values.height, 1),
    lowBitFirst,
    byteAligned,
    inverted,
  };
  const coding = optional(values.from, (name) => codingOf("--from", name, CODINGS));
  if (!coding && Object.values(framing).some((value) => value !== undefined)) {
    throw new UsageError("the options that describe a bare fax stream need --from");
  }
  if (coding === "g4" && !framing.width) throw new UsageError("--from g4 needs --width");
  return {
    paths: positionals,
    info: values.info ?? false,
    workers: values.workers,
    queue: values.queue,
    page: numberIn("--page", values.page, 1),
    to: optional(values.to, (name) => oneOf("--to", name, Object.keys(EXTENSIONS))),
    read: {
      strict,
      threshold: numberIn("--threshold", values.threshold, 0, WHITE),
      halftone: optional(values.halftone, (name) => oneOf("--halftone", name, HALFTONES)),
    },
    fax: coding && { ...framing, coding, strict },
    write: {
      compression: optional(values.compression, (name) =>
        codingOf("--compression", name, [...CODINGS, "none"]),
      ),
      resolution: optional(values.resolution, resolutionOf),
    },
  };
}

/** The extension of `path`, if it names a format that can be written. */
export function imageExtension(path: string): string | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase();
  return extension && Object.hasOwn(EXTENSIONS, extension) ? extension : undefined;
}

export function writeOptions(settings: Settings, extension: string | undefined): WriteOptions {
  if (extension === undefined) {
    throw new UsageError(
      `give OUT one of the extensions ${Object.keys(EXTENSIONS).join(", ")}, or use --to`,
    );
  }
  const options = { ...settings.write, format: EXTENSIONS[extension] };
  try {
    compressionFor(options);
  } catch (error) {
    throw error instanceof GreenbarError ? new UsageError(error.message) : error;
  }
  return options;
}
