// Writes out one input of `greenbar image`, and words its warnings and errors.
import { GreenbarError } from "../../core/error.ts";
import type { ImageWarning } from "../../image/page.ts";
import type { NumberedPage } from "../../image/source.ts";
import { type WriteOptions, writeImage } from "../../image/write.ts";
import { withOutput } from "../files.ts";
import type { Progress } from "../progress.ts";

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
