import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { greenbar, scratchFolder } from "../cli/greenbar.ts";
import { dds } from "./dds.ts";

const FILES = {
  "items.pf": dds("R ITEM\nCOST 5P2 B EDTCDE(1)"),
  "ask.dspf": dds("REF(ITEMS)\nR MAIN CA03(03)\nWHO 5 B 1 2\nCOST R B 1 10"),
  "slip.prtf": dds("R LINE SPACEA(1)\nWHO 5 O - 1\nCOST R O - 7 REFFLD(COST ITEMS)"),
  "main.rpgle":
    "**free\ndcl-f ask workstn; dcl-f slip printer;\nexfmt main; dow not *in03; write line; exfmt main; enddo; *inlr = *on;",
};

test("without a terminal, screens are text and lines of input are keystrokes", () => {
  const cwd = scratchFolder(FILES);
  const { status, stdout } = greenbar(["run", "main.rpgle", "--spool", "out"], {
    cwd,
    input: "\ufeffa<<<Tab>2.5\r\n<F3>\r\n",
  });
  expect([status, stdout.split("\n").filter((line) => /^ /.test(line))]).toEqual([
    0,
    ["            .00", " A<        2.50"],
  ]);
  expect(readdirSync(join(cwd, "out"))).toEqual(["SLIP-1.pdf", "SLIP-1.txt"]);
  expect(readFileSync(join(cwd, "out/SLIP-1.txt"), "utf8")).toBe("A<      2.50\n");
});

test.each([
  ["", "waits at the screen MAIN, but its input has ended"],
  ["<Tab>x", "MAIN refuses 'x': Field requires numeric characters."],
  ["<F99>", "there is no key <F99>"],
  ["<Enter>b", "the screen is sent before 'b'"],
])("the input '%s' fails", (input, message) => {
  const { status, stderr } = greenbar(["run", "main.rpgle"], { cwd: scratchFolder(FILES), input });
  expect(status).toBe(1);
  expect(stderr).toContain(message);
});

test("check takes the DDS of a folder", () => {
  const cwd = scratchFolder({
    ...FILES,
    "bad.lf": dds("R ITEM PFILE(NONE)"),
    "bad.dspf": dds("R A NOPE"),
  });
  const { status, stdout, stderr } = greenbar(["check", "."], { cwd });
  expect([status, stdout]).toEqual([1, "4 ok, 1 incomplete, 1 error\n"]);
  expect(stderr).toContain("bad.dspf:1:45: error DDS_KEYWORD");
});
