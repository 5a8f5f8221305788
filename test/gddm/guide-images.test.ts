// The image examples of SC33-0867, written anew.
import { expect, test } from "vitest";
import { example } from "./example.ts";
import { BLACK, look, start, WHITE } from "./terminal.ts";

/** A white sheet at 240 to the inch, with a black rectangle given in inches. */
function sheet(width, height, [left, right, top, bottom]) {
  const stride = width * 30;
  const data = new Uint8Array(stride * height * 240);
  for (let y = top * 240; y < bottom * 240; y++)
    data.fill(255, y * stride + left * 30, y * stride + right * 30);
  return { width: width * 240, height: height * 240, data, resolution: { x: 240, y: 240 } };
}

function scan(g, width, height, target, projection) {
  g.IMACRT(-1, width * 240, height * 240, 0, 1, 0, 240, 240);
  g.ISLDE(-1);
  g.IMXFER(-1, target, projection);
  g.IMADEL(-1);
}

/** Files that hold a page of 6 by 4 inches, as IMAGNAME. */
function savedPage() {
  const { g, files } = start([], { scanner: [sheet(6, 4, [1, 3, 1, 2])] });
  scan(g, 6, 4, 1, 0);
  g.IMASAV(1, 0, "IMAGNAME", "", 0);
  return files;
}

example("IMPROG1: a scan of 1440 by 960 at 240 to the inch is echoed and saved", async () => {
  const { g, shown } = start([{}], { scanner: [sheet(8, 11, [1, 3, 1, 2])] });
  g.ISESCA(1);
  scan(g, 6, 4, 12, 0);
  await g.ASREAD();
  g.IMASAV(12, 0, "MYIMAGE", "CLIENT SIGNATURE", 1);
  g.IMADEL(12);
  expect(g.IMARST(13, 0, "MYIMAGE")).toBe("CLIENT SIGNATURE");
  expect(g.IMAQRY(13, 0)).toMatchObject({
    width: 1440,
    height: 960,
    hasResolution: 1,
    x: 240,
    y: 240,
  });
  const { extent, at } = look(shown[0], g);
  expect(extent(WHITE)).toMatchObject({ width: 6 * 75, height: 4 * 75, count: 22 * 75 * 75 });
  expect(at(150, 110)).toBe(BLACK);
  return shown[0];
});

example("IMPROG2: an extract of 5 by 5 inches is halved", () => {
  const { g } = start([], { scanner: [sheet(9, 8, [4, 6, 3, 4])] });
  g.IMPCRT(15);
  g.IMREXR(15, 0, 3, 8, 2, 7);
  g.IMRSCL(15, 0.5, 0.5);
  g.IMRPLR(15, 0, 0, 0, 0);
  g.IMPSAV(15, "EXTRACT", "five by five, halved", 0);
  g.IMPDEL(15);
  const [rows, columns] = g.FSQURY(0, 3, 2);
  g.ISFLD(3, 1, rows - 2, columns, 1);
  const [projection, image] = [g.IMPGID(), g.IMAGID()];
  expect(g.IMPRST(projection, "EXTRACT")).toBe("five by five, halved");
  g.ISESCA(1);
  scan(g, 9, 8, image, projection);
  expect(image).toBeGreaterThanOrEqual(2 ** 30);
  expect(g.IMAQRY(image, 0)).toMatchObject({ width: 2.5 * 240, height: 2.5 * 240, x: 240 });
  const { extent, at } = look(g.picture(), g);
  expect(extent(WHITE)).toMatchObject({ top: 32, left: 0, width: 188, height: 188 });
  expect([at(75, 32 + 56), at(30, 32 + 56), at(75, 32 + 80)]).toEqual([BLACK, WHITE, WHITE]);
  return g.picture();
});

example("IMPROG4: an image fits the screen and keeps its ratio", () => {
  const { g } = start([], { files: savedPage() });
  g.IMARST(1, 0, "IMAGNAME");
  const [image, screen] = [g.IMAQRY(1, 0), g.IMAQRY(0, 0)];
  const scale = Math.min(
    screen.width / screen.x / (image.width / image.x),
    screen.height / screen.y / (image.height / image.y),
  );
  g.IMPCRT(1);
  g.IMRSCL(1, scale, scale);
  g.IMRPLR(1, 0, 0, 0, 0);
  g.IMXFER(1, 0, 1);
  expect(look(g.picture(), g).extent(WHITE)).toMatchObject({ width: 720, height: 480 });
  return g.picture();
});

example("IMPROG5: the image is trimmed to the box cursor", async () => {
  const box = { left: 40, top: 50, right: 299, bottom: 199 };
  const { g } = start([{ box }, { key: "PF3" }], { files: savedPage() });
  g.IMARST(0, 0, "IMAGNAME");
  g.ISIBOX(0, 180, 540, 128, 384);
  g.FSENAB(3, 1);
  g.ISENAB(2, 1);
  while ((await g.ASREAD()).type === 0) {
    const { left, right, top, bottom, inside } = g.ISQBOX();
    expect(inside).toBe(1);
    g.IMATRM(0, left, right, top, bottom);
  }
  expect(look(g.picture(), g).extent(WHITE)).toMatchObject(box);
  return g.picture();
});

example("IMPROG8: with processing option 42, what is white on the screen prints black", () => {
  const { g, shown } = start([], { files: savedPage() });
  for (const inversion of [1, 2]) {
    g.DSOPEN(4028, 1, "X4028A4", [42, inversion, 8, 62, 42, 0], ["061"]);
    g.DSUSE(1, 4028);
    g.IMARST(0, 0, "IMAGNAME");
    g.FSFRCE();
    g.DSCLS(4028, 0);
  }
  const seen = shown
    .map((picture) => look(picture, g))
    .map(({ at }) => [at(100, 100), at(480, 360), at(1470, 100)]);
  expect(seen).toEqual([
    [WHITE, BLACK, WHITE],
    [BLACK, WHITE, WHITE],
  ]);
  return shown[1];
});

test.each([
  ["IMRBRI", -0.1, 150, 125],
  ["IMRCON", 2, 90, 52],
])("%s with %d turns grey %d into %d", (call, factor, grey, expected) => {
  const isWhiteAbove = (level) => {
    const { g } = start([], {
      scanner: [{ width: 8, height: 1, data: new Uint8Array(8).fill(grey) }],
    });
    g.IMPCRT(1);
    g[call](1, 1, [factor]);
    g.IMRCVB(1, 1, [(level + 0.5) / 255]);
    g.IMRPL(1, 0, 0, 0);
    g.IMACRT(-1, 8, 1, 0, 0, 0, 0, 0);
    g.ISLDE(-1);
    g.IMAGTS(-1, 1, 1, 1);
    return g.IMAGT(-1, 1)[0] === 255;
  };
  expect([isWhiteAbove(expected - 1), isWhiteAbove(expected)]).toEqual([true, false]);
});
