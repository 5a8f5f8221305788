// Reads one input of `greenbar image`, and writes it out.
import { GreenbarError } from "../../core/error.ts";
import { decodeFax } from "../../image/fax/framing.ts";
import type { ImageWarning, Page } from "../../image/page.ts";
import { readImage } from "../../image/read.ts";
import { type WriteOptions, writeImage } from "../../image/write.ts";
import { readWhole, withOutput } from "../files.ts";
import type { Progress } from "../progress.ts";
import type { Settings } from "./settings.ts";

export interface NumberedPage {
  number: number;
  page: Page;
}

export interface Source {
  format: string;
  /** Those that --page chooses. */
  pages: NumberedPage[];
  warnings: ImageWarning[];
}

/** Runs `work`, and puts the input's name in its errors. */
export async function about<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (!(cause instanceof GreenbarError) || ["FILE_ACCESS", "USAGE"].includes(cause.code))
      throw cause;
    throw new GreenbarError(cause.code, `${nameOf(path)}: ${cause.message}`, { cause });
  }
}

function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

export function printWarnings(path: string, warnings: ImageWarning[], progress?: Progress): void {
  for (const { message } of warnings) {
    progress?.stop();
    console.error(`greenbar image: warning: ${nameOf(path)}: ${message}`);
  }
}

function readPages(
  bytes: Uint8Array,
  { fax, read }: Settings,
): Omit<Source, "pages"> & { pages: Page[] } {
  if (!fax) return readImage(bytes, read);
  const decoded = decodeFax(bytes, fax);
  const { width, height } = decoded;
  const page = {
    width,
    height,
    resolution: undefined,
    compression: fax.coding ?? "g4",
    decode: () => decoded,
  };
  return { format: "fax", pages: [page], warnings: [] };
}

export function openSource(path: string, settings: Settings): Source {
  const file = readPages(readWhole(path), settings);
  const all = file.pages.map((page, index) => ({ number: index + 1, page }));
  const pages = all.filter(({ number }) => number === (settings.page ?? number));
  if (pages.length > 0) return { ...file, pages };
  throw new GreenbarError(
    "NO_SUCH_PAGE",
    `there is no page ${settings.page}; the last is ${all.length}`,
  );
}

/** Writes pages to one file, and gives the warnings of decoding them. */
export async function writePages(
  pages: NumberedPage[],
  path: string,
  options: WriteOptions,
): Promise<ImageWarning[]> {
  const { data, warnings } = await writeImage(
    pages.map(({ page }) => page),
    options,
  );
  await withOutput(path, (output) => output.write(data));
  return warnings;
}

/** A page's number, with enough zeros before it that the files sort in order. */
export function pageLabel(number: number, pages: NumberedPage[]): string {
  return String(number).padStart(String(pages.length).length, "0");
}
