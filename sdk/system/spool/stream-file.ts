// Writes a spooled file where TOSTMF says.
import { writeStreamFile } from "../database/commands/stream-files.ts";
import type { Job } from "../job.ts";
import { spooledPdf } from "./pdf.ts";
import { type SpooledFile, spooledText } from "./spooled-file.ts";

/** `format` is the value of WSCST. Anything but *PDF gives text in UTF-8. */
export async function exportSpooled(
  job: Job,
  file: SpooledFile,
  path: string,
  format: string | undefined,
): Promise<void> {
  const bytes =
    format === "*PDF" ? await spooledPdf(file) : new TextEncoder().encode(spooledText(file));
  await writeStreamFile(job, path, bytes, false);
}
