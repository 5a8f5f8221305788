// Vectors to SVG, picking and projections. No other implementation of GDDM's calls is public, so
// the peer for SVG is the plainest program that writes the same lines with template strings.
import { createGddm, toPng, toSvg } from "../../dist/gddm.js";
import { createSystem } from "../../dist/index.js";
import { race, report, reportSpeedup } from "./measure.js";

function started(options) {
  const g = createGddm({
    ...options,
    onError({ call, text }) {
      throw new Error(`${call}: ${text}`);
    },
  });
  g.FSINIT();
  return g;
}

function randomNumbers(count) {
  let state = 11;
  return Float64Array.from({ length: count }, () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state / 2 ** 32) * 100;
  });
}

/** Separate lines, so each takes two calls. The colour changes every `run` of them. */
function drawVectors(numbers, run) {
  const g = started();
  g.GSSEG(1);
  for (let at = 0; at < numbers.length; at += 4) {
    if (at % (4 * run) === 0) g.GSCOL(1 + (at % 7));
    g.GSMOVE(numbers[at], numbers[at + 1]);
    g.GSLINE(numbers[at + 2], numbers[at + 3]);
  }
  return g.picture();
}

function plainSvg(numbers) {
  const lines = [];
  const place = (at) => `${(numbers[at] * 7.2).toFixed(2)} ${(numbers[at + 1] * 5.12).toFixed(2)}`;
  for (let at = 0; at < numbers.length; at += 4) lines.push(`M${place(at)} ${place(at + 2)}`);
  return `<svg><path d="${lines.join("")}"/></svg>`;
}

async function vectors() {
  const [some, many] = [100_000, 400_000].map((count) => randomNumbers(4 * count));
  const times = await race({
    greenbar: () => toSvg(drawVectors(some, 100)),
    "template strings": () => plainSvg(some),
    many: () => toSvg(drawVectors(many, 100)),
    striped: () => toSvg(drawVectors(some, 1)),
  });
  report("100,000 vectors, from the calls to SVG", times.greenbar, { unit: "ms", atMost: 100 });
  reportSpeedup("  beside strings with no display list", times, "template strings");
  report("  each in a new colour", times.striped, { unit: "ms" });
  report("  time a vector at 400,000, over that at 100,000", times.many / 4 / times.greenbar, {
    atMost: 1.5,
  });
  const picture = drawVectors(some, 100);
  report("  the same picture to PNG", (await race({ png: () => toPng(picture) }, 3)).png, {
    unit: "ms",
  });
}

function withSegments(options) {
  const g = started(options);
  g.GSSATI(1, 1);
  for (let index = 0; index < 10_000; index++) {
    const [x, y] = [index % 100, Math.floor(index / 100)];
    g.GSSEG(index + 1);
    g.GSTAG(1);
    g.GSMOVE(x, y);
    g.GSPLNE([x + 0.8, x + 0.8, x, x], [y, y + 0.8, y + 0.8, y]);
    g.GSSCLS();
  }
  return g;
}

async function picks() {
  let answered = 0;
  const input = () => {
    answered = performance.now();
    return { at: { x: 300, y: 200 } };
  };
  const g = withSegments({ input });
  g.GSENAB(3, 1, 1);
  const times = await race(
    {
      async pick() {
        await g.GSREAD(1);
        if (g.GSQPIK().segment === 0) throw new Error("the pick missed");
        return { milliseconds: performance.now() - answered };
      },
      drag() {
        g.GSSPOS(1, 5, 5);
        g.picture();
      },
      cold() {
        const unshown = withSegments();
        const start = performance.now();
        unshown.GSCORR(0, 50, 50, 1, [1]);
        return { milliseconds: performance.now() - start };
      },
    },
    15,
  );
  report("a pick among 10,000 segments", times.pick, { unit: "ms", atMost: 5 });
  report("  the first, in a picture that was never shown", times.cold, { unit: "ms" });
  report("  moving one, and making the picture again", times.drag, { unit: "ms" });
}

/** A letter page at 240 pixels to the inch, filled with lines of text in our own font. */
function letterPage(g) {
  const line = "The quick brown fox jumps over the lazy dog, 0123456789 times. ".repeat(2);
  g.DSOPEN(1, 4, "IMG240", [8, 85, 110, 0], [" "]);
  g.DSUSE(1, 1);
  g.GSCHAR(3, 97, Array.from({ length: 76 }, (_, row) => line.slice(row % 9)).join("\n"));
  g.FSFRCE();
  g.FSGETS();
  const records = [];
  for (let record = g.FSGET(); record.length > 0; record = g.FSGET()) records.push(record);
  return Buffer.concat(records);
}

async function projections() {
  const { readImage } = await import("../../dist/image.js");
  const sheet = readImage(letterPage(started())).pages[0].decode();
  const g = started({ scanner: [sheet] });
  g.IMACRT(-1, 2040, 2640, 0, 1, 0, 240, 240);
  g.ISLDE(-1);
  g.IMXFER(-1, 1, 0);
  g.IMPCRT(1);
  g.IMREXR(1, 0, 0.26, 8.25, 0.25, 10.75);
  g.IMRSCL(1, 0.75, 0.75);
  g.IMRRAL(1, 2);
  g.IMRORN(1, 1);
  g.IMRPL(1, 0, 0, 0);
  const project = () => {
    g.IMXFER(1, 2, 1);
    g.IMADEL(2);
  };
  report("extract, scale and turn a letter page", (await race({ project }, 21)).project, {
    unit: "ms",
    atMost: 10,
  });
}

async function fromRpg() {
  const source = `**FREE
dcl-pr gddm extpgm('GDDM');
  *n char(8) const;
  *n packed(7: 2) const options(*nopass);
  *n packed(7: 2) const options(*nopass);
end-pr;
dcl-s i int(10);
gddm('FSINIT');
for i = 1 to 10000;
  gddm('GSLINE': i / 100: %rem(i: 100));
endfor;
gddm('FSFRCE');
*inlr = *on;`;
  const system = await createSystem({ sources: { "draw.rpgle": source } });
  report(
    "10,000 calls of GSLINE from RPG",
    (await race({ rpg: () => system.call("DRAW") }, 5)).rpg,
    { unit: "ms" },
  );
}

export default async function run() {
  for (const suite of [vectors, picks, projections, fromRpg]) await suite();
}
