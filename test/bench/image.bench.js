// G4 coding of the eight CCITT test pages beside libtiff in process, and the raster operations.
// On both sides, a turn's time is the sum over the pages of the best of a few repeats.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as image from "../../dist/image.js";
import { execute, hasPeer, race, report, reportSpeedup } from "./measure.js";

const PAGES = "/usr/share/jbigkit-testdata";
const REPEATS = 5;
/** What libtiff chooses for these pages: 8 KB of pixels. */
const DEFAULT_STRIP_ROWS = "37";

function best(items, work) {
  const times = items.map((item) => {
    const repeats = Array.from({ length: REPEATS }, () => {
      const start = performance.now();
      work(item);
      return performance.now() - start;
    });
    return Math.min(...repeats);
  });
  return { milliseconds: times.reduce((sum, time) => sum + time) };
}

/** The pages as libtiff codes them. */
function makeTiff(folder) {
  const netpbm = [1, 2, 3, 4, 5, 6, 7, 8].map((number) =>
    execute("jbigtopnm", [`${PAGES}/ccitt${number}.jbg`], { encoding: "buffer" }),
  );
  const [source, plain, coded] = ["pages.pbm", "plain.tif", "g4.tif"].map((name) =>
    join(folder, name),
  );
  writeFileSync(source, Buffer.concat(netpbm));
  execute("pamtotiff", ["-miniswhite", "-output", plain, source]);
  execute("tiffcp", ["-c", "g4", "-r", "100000", plain, coded]);
  return {
    path: coded,
    bitmaps: image.readImage(readFileSync(source)).pages.map((page) => page.decode()),
  };
}

function checkAgainstLibtiff(pages, bitmaps) {
  let size = 0;
  for (const [index, page] of pages.entries()) {
    const coded = image.encodeFax(bitmaps[index]);
    if (Buffer.compare(coded, page.g4.data))
      throw new Error(`page ${index + 1} is coded differently`);
    if (Buffer.compare(page.decode().data, bitmaps[index].data))
      throw new Error(`page ${index + 1} is decoded differently`);
    size += coded.length;
  }
  report("G4 size, byte for byte as libtiff's", size, { unit: "bytes" });
}

async function rasterOperations(page) {
  const letter = image.scale(page, 2040, 2640);
  const operations = {
    extract: () => image.extract(letter, { x: 3, y: 3, width: 2034, height: 2634 }),
    "scale to 2/3, keeping black": () => image.scale(letter, 1360, 1760, "black"),
    "scale to 5/4": () => image.scale(letter, 2550, 3300),
    turn: () => image.turn(letter, 1),
    reflect: () => image.reflect(letter, "left-right"),
    "grey thumbnail": () => image.scaleToGrey(letter, 170, 220),
  };
  for (const [name, work] of Object.entries(operations)) {
    const { time } = await race({ time: () => best([letter], work) }, 3);
    report(`letter page at 240 dpi: ${name}`, time, { unit: "ms", atMost: 10 });
  }
}

export default async function run({ folder }) {
  const peers = [
    ["jbigtopnm", "netpbm"],
    ["tiffcp", "libtiff-tools"],
    ["cc", "gcc libtiff-dev"],
  ];
  if (!peers.every(([program, name]) => hasPeer(program, name))) return;
  if (!existsSync(PAGES)) return console.log("  skipped: apt-get install jbigkit-testdata");
  const { path, bitmaps } = makeTiff(folder);
  const { pages } = image.readImage(readFileSync(path));
  checkAgainstLibtiff(pages, bitmaps);

  const peer = join(folder, "peer");
  execute("cc", [
    "-O2",
    "-o",
    peer,
    fileURLToPath(new URL("image-peer.c", import.meta.url)),
    "-ltiff",
  ]);
  const libtiff = (file, work) => () => ({
    milliseconds: JSON.parse(execute(peer, [file, String(REPEATS)]))[work],
  });
  const strips = join(folder, "strips.tif");
  execute("tiffcp", ["-c", "g4", "-r", DEFAULT_STRIP_ROWS, path, strips]);
  for (const [name, file] of [
    ["eight CCITT pages", path],
    [`the same in strips of ${DEFAULT_STRIP_ROWS} rows`, strips],
  ]) {
    const stored = image.readImage(readFileSync(file)).pages;
    const decoding = await race({
      greenbar: () => best(stored, (page) => page.decode()),
      libtiff: libtiff(file, "decode"),
    });
    reportSpeedup(`G4 decode, ${name}`, decoding, "libtiff", 1);
  }
  const encoding = await race({
    greenbar: () => best(bitmaps, (bitmap) => image.encodeFax(bitmap)),
    libtiff: libtiff(path, "encode"),
  });
  reportSpeedup("G4 encode, eight CCITT pages", encoding, "libtiff", 1.5);
  // The fourth page is dense text, the hardest of the eight.
  await rasterOperations(bitmaps[3]);
}
