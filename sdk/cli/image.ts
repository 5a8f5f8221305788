// greenbar image: converts scanned documents, one file or a folder of them.

import { openSource } from "../image/source.ts";
import { type Command, UsageError } from "./command.ts";
import { readWhole, standardOutput } from "./files.ts";
import { about, printWarnings, writePages } from "./image/convert.ts";
import { convertFolder, isFolder } from "./image/folder.ts";
import { imageExtension, readSettings, type Settings, writeOptions } from "./image/settings.ts";
import { isNumbered, numberedName } from "./numbered-name.ts";
import { refuseOverwriting } from "./overwrite.ts";
import { startProgress } from "./progress.ts";

const help = `Usage: greenbar image IN OUT [OPTION...]
       greenbar image IN --info

Converts black-and-white documents. IN is TIFF, IOCA, MO:DCA or AFP, PNG or PBM, told by its
content. OUT is tif, pdf, png, pbm, ioca or afp, told by its extension; with %d in its name, each
page gets a file. If IN is a folder, so is OUT, and every image under IN is converted.

  --page N            only this page, counted from 1
  --compression NAME  g4 (the default), g3, g3-2d, none, or mmr (IBM MMR, in ioca and afp)
  --to FORMAT         the format, for standard output or a folder (where it is pdf by default)
  --resolution DPI    replaces the pages' own: 240, or 204x196
  --threshold N       greys below N become black (0 to 255; 128 by default)
  --halftone NAME     ordered or diffusion, for photographs
  --strict            a damaged page is an error, not a warning
  --info              lists the pages, and converts nothing
  --workers N         threads for a folder; by default one a processor, if there are many files
  --queue ADDRESS     convert a folder on the workers of redis://HOST:PORT, and write a manifest

For a bare fax stream:
  --from CODING       g4, g3, g3-2d or mmr
  --width N           needed for g4; the others tell it
  --height N          by default, every row
  --low-bit-first, --byte-aligned, --inverted

Examples:
  greenbar image claim.afp claim.pdf
  greenbar image fax.tif page-%d.png
  greenbar image archive/ converted/ --to tif`;

function listPages(input: string, settings: Settings): void {
  const { format, pages, warnings } = openSource(readWhole(input), settings);
  printWarnings(input, warnings);
  for (const { number, page } of pages) {
    const { width = "?", height = "?", resolution, compression } = page;
    const dots =
      resolution && [resolution.x, resolution.y].map((value) => Number(value.toFixed(2)));
    const density = dots ? `${dots.join(" x ")} dpi` : "no resolution";
    standardOutput.write(
      `page ${number}: ${format}, ${width} x ${height}, ${density}, compression ${compression}\n`,
    );
  }
}

async function convertFile(input: string, output: string, settings: Settings): Promise<void> {
  const options = writeOptions(settings, settings.to ?? imageExtension(output));
  const { pages, warnings } = openSource(readWhole(input), settings);
  const isSplit = isNumbered(output);
  if (options.format === "png" && pages.length > 1 && !isSplit) {
    throw new UsageError(
      `a PNG file holds one page, and there are ${pages.length}: choose one with --page, or put %d in OUT`,
    );
  }
  for (const { number } of isSplit ? pages : pages.slice(0, 1))
    refuseOverwriting([input], [numberedName(output, number, pages.length)]);
  printWarnings(input, warnings);
  const progress = startProgress({ label: "Converting", total: pages.length, unit: "pages" });
  let done = 0;
  const onProgress = (): void => progress.update(++done);
  try {
    for (const group of isSplit ? pages.map((page) => [page]) : [pages]) {
      const target = numberedName(output, group[0].number, pages.length);
      printWarnings(input, await writePages(group, target, { ...options, onProgress }), progress);
    }
  } finally {
    progress.stop();
  }
}

async function run(args: string[]): Promise<number> {
  const settings = readSettings(args);
  const [input, output] = settings.paths;
  if (settings.paths.length !== (settings.info ? 1 : 2)) {
    throw new UsageError(settings.info ? "--info takes one file" : "give one input and one output");
  }
  if (!settings.info && isFolder(input)) return convertFolder(input, output, settings);
  if (settings.queue !== undefined) throw new UsageError("--queue converts a folder of files");
  await about(input, () =>
    settings.info ? listPages(input, settings) : convertFile(input, output, settings),
  );
  return 0;
}

export const command: Command = { help, run };
