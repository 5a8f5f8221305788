import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { greenbar, scratchFolder } from "../cli/greenbar.ts";
import { fixture, SAMPLE } from "./pictures.ts";
import { stripOf, tiffOf } from "./tiff-files.ts";

const PBM = Buffer.concat([Buffer.from("P4\n101 45\n"), SAMPLE.data]);
const THREE = fixture("g4-three-pages.tif");
const CUT = tiffOf(stripOf("g4.tif").subarray(0, 100), {});

function inFolder(files) {
  const cwd = scratchFolder(files);
  return {
    run: (line) => greenbar(["image", ...line.split(" ")], { cwd }),
    read: (name) => readFileSync(join(cwd, name)),
    list: (name = ".") => readdirSync(join(cwd, name), { recursive: true }).sort(),
  };
}

test("converts by content and extension, and lists pages", () => {
  const { run, read } = inFolder({ "scan.png": THREE });
  expect(run("scan.png a.AFP --compression mmr")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(run("a.AFP --info --page 3").stdout).toBe(
    "page 3: afp, 101 x 45, 204 x 196 dpi, compression IBM MMR\n",
  );
  expect(run("a.AFP b.pbm --page 2").status).toBe(0);
  expect(read("b.pbm")).toEqual(PBM);
});

test("a bare fax stream, through pipes", () => {
  const args = ["image", "-", "-", "--from", "g3-2d", "--to", "pbm"];
  expect(greenbar(args, { input: stripOf("g3-2d.tif"), encoding: "buffer" }).stdout).toEqual(PBM);
});

test("several pages need several PNG files", () => {
  const { run, list } = inFolder({ "a.tif": THREE });
  expect(run("a.tif a.png")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--page"),
  });
  expect(run("a.tif p%d.png").status).toBe(0);
  expect(list()).toEqual(["a.tif", "p1.png", "p2.png", "p3.png"]);
});

test("damage is a warning, or with --strict an error that leaves no file", () => {
  const { run, list } = inFolder({ "cut.tif": CUT });
  expect(run("cut.tif a.pbm")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: cut.tif: page 1: row \d+: the data ends early/),
  });
  expect(run("cut.tif b.pbm --strict")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^greenbar image: cut.tif: page 1: row/),
  });
  expect(list()).toEqual(["a.pbm", "cut.tif"]);
});

test("a folder: names stay apart, and a bad file does not stop the rest", () => {
  const { run, list } = inFolder({
    "in/a.pbm": PBM,
    "in/a.tif": fixture("g4.tif"),
    "in/bad.tif": "no",
    "in/notes.txt": "notes",
    "in/old/SCAN.001": THREE,
  });
  const { status, stderr } = run("in in/out --to png");
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /bad.tif: this is not TIFF.*\n.*skipped .*notes.txt.*\n3 converted, 1 skipped, 1 failed\n$/,
  );
  expect(list("in/out")).toEqual([
    "a.png",
    "a.tif.png",
    "old",
    "old/SCAN.001-1.png",
    "old/SCAN.001-2.png",
    "old/SCAN.001-3.png",
  ]);
  expect(run("in in --to tif")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("replace their sources"),
  });
});

test.each([
  ["a.tif", 2, "one input and one output"],
  ["a.tif b.jpg", 2, "extensions tif"],
  ["a.tif b.tif --compression mmr", 2, "TIFF cannot hold IBM MMR"],
  ["a.tif b.afp --compression 4250", 1, "IBM 4250 printer compression is not supported"],
  ["a.tif b.tif --page 4", 1, "a.tif: there is no page 4; the last is 3"],
  ["a.tif b.tif --width 8", 2, "need --from"],
  ["none.tif b.tif", 1, "cannot read none.tif"],
])("image %s", (line, status, message) => {
  expect(inFolder({ "a.tif": THREE }).run(line)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});
