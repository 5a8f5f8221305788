// Converts every image under a folder. One bad file does not stop the others, and no output
// replaces an input or another output.
import { mkdirSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { GreenbarError } from "../../core/error.ts";
import type { WriteOptions } from "../../image/write.ts";
import { UsageError } from "../command.ts";
import { withPath } from "../files.ts";
import { type Progress, startProgress } from "../progress.ts";
import { about, openSource, pageLabel, printWarnings, writePages } from "./convert.ts";
import { imageExtension, type Settings, writeOptions } from "./settings.ts";

export function isFolder(path: string): boolean {
  const stats = withPath("read", path, () => statSync(path, { throwIfNoEntry: false }));
  return path !== "-" && stats?.isDirectory() === true;
}

function makeFolder(path: string): void {
  withPath("write", path, () => mkdirSync(path, { recursive: true }));
}

/** The files under `root`, as relative paths, but for hidden ones and those under `output`. */
function filesUnder(root: string, output: string, folder = ""): string[] {
  const path = join(root, folder);
  if (realpathSync(path) === output) return [];
  const entries = withPath("read", path, () => readdirSync(path, { withFileTypes: true }));
  const shown = entries.filter(({ name }) => !name.startsWith("."));
  return shown
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const name = join(folder, entry.name);
      if (entry.isDirectory()) return filesUnder(root, output, name);
      const isFile = entry.isSymbolicLink() ? !isFolder(join(root, name)) : entry.isFile();
      return isFile ? name : [];
    });
}

class FolderJob {
  readonly #output: string;
  readonly #settings: Settings;
  readonly #extension: string;
  readonly #options: WriteOptions;
  /** In lower case, since many file systems ignore it. */
  readonly #taken = new Set<string>();

  constructor(output: string, settings: Settings) {
    this.#output = output;
    this.#settings = settings;
    this.#extension = settings.to ?? "pdf";
    this.#options = writeOptions(settings, this.#extension);
  }

  async convert(path: string, name: string, progress: Progress): Promise<void> {
    const { pages, warnings } = openSource(path, this.#settings);
    printWarnings(path, warnings, progress);
    const isSplit = this.#options.format === "png" && pages.length > 1;
    for (const group of isSplit ? pages.map((page) => [page]) : [pages]) {
      const target = this.#targetOf(name, isSplit ? `-${pageLabel(group[0].number, pages)}` : "");
      makeFolder(dirname(target));
      printWarnings(path, await writePages(group, target, this.#options), progress);
    }
  }

  /** Only an image's extension is dropped: in SCAN.001 and SCAN.002 it tells the files apart. */
  #targetOf(name: string, suffix: string): string {
    const stem = imageExtension(name) ? name.slice(0, -extname(name).length) : name;
    for (let attempt = 0; ; attempt++) {
      const base = attempt === 0 ? stem : attempt === 1 ? name : `${name}.${attempt}`;
      const target = `${base}${suffix}.${this.#extension}`;
      if (this.#taken.has(target.toLowerCase())) continue;
      this.#taken.add(target.toLowerCase());
      return join(this.#output, target);
    }
  }
}

export async function convertFolder(
  input: string,
  output: string,
  settings: Settings,
): Promise<number> {
  if (output === "-" || (imageExtension(output) && !isFolder(output))) {
    throw new UsageError("IN is a folder, so OUT is one too; --to names the format");
  }
  const job = new FolderJob(output, settings);
  makeFolder(output);
  const realOutput = realpathSync(output);
  if (`${realpathSync(input)}/`.startsWith(`${realOutput}/`)) {
    throw new UsageError("OUT cannot be IN or hold it, since results could replace their sources");
  }
  const names = filesUnder(input, realOutput);
  const counts = { converted: 0, skipped: 0, failed: 0 };
  const progress = startProgress({ label: "Converting", total: names.length, unit: "files" });
  try {
    for (const [index, name] of names.entries()) {
      const path = join(input, name);
      counts[await outcomeOf(path, progress, () => job.convert(path, name, progress))]++;
      progress.update(index + 1);
    }
  } finally {
    progress.stop();
  }
  console.error(
    `${counts.converted} converted, ${counts.skipped} skipped, ${counts.failed} failed`,
  );
  return counts.failed > 0 || counts.converted === 0 ? 1 : 0;
}

/** A file that is no image is skipped, unless its name says that it should be one. */
async function outcomeOf(
  path: string,
  progress: Progress,
  work: () => Promise<void>,
): Promise<"converted" | "skipped" | "failed"> {
  try {
    await about(path, work);
    return "converted";
  } catch (error) {
    if (!(error instanceof GreenbarError)) throw error;
    const isSkipped = error.code === "UNKNOWN_FORMAT" && (imageExtension(path) ?? "pdf") === "pdf";
    progress.stop();
    console.error(`greenbar image: ${isSkipped ? "skipped " : ""}${error.message}`);
    return isSkipped ? "skipped" : "failed";
  }
}
