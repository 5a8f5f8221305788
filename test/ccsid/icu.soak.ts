// Against the installed ICU (Debian: icu-devtools). With -u this records the fixture anew.
import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { icuName } from "../../scripts/ccsid/icu.js";
import { convert, listCcsids, loadCcsid, resolveCcsid } from "../../sdk/ccsid/index.ts";
import { bothWays, everyCode, ICU_CCSIDS, inChunks } from "./every-code.ts";

const hasIcu72 = /ICU 72\./.test(spawnSync("uconv", ["-V"], { encoding: "utf8" }).stdout ?? "");

function uconv(input, from, to, suffix = "") {
  const [source, target] = [from, to].map((id) => icuName(id) + (id === 1208 ? "" : suffix));
  const args = ["-f", source, "-t", target, "--callback", "substitute", "--block-size", "2000000"];
  return execFileSync("uconv", args, { input, maxBuffer: 1 << 24 });
}

await Promise.all(ICU_CCSIDS.map(({ ccsid }) => loadCcsid(ccsid)));

test.runIf(hasIcu72)("the recorded digests are those of ICU", async () => {
  const lines = ICU_CCSIDS.map((info) => `${info.ccsid} ${bothWays(info, uconv)}\n`);
  await expect(lines.join("")).toMatchFileSnapshot("fixtures/icu-72.txt");
});

test.runIf(hasIcu72)("every EBCDIC converter of ICU is known by each of its names", () => {
  const rows = execFileSync("uconv", ["-l"], { encoding: "utf8" }).trim().split("\n");
  const ebcdic = rows.slice(rows.findIndex((row) => row.startsWith("ibm-37_")));
  const found = new Set();
  for (const row of ebcdic.filter((each) => each.startsWith("ibm-"))) {
    const ccsid = Number(/\d+/.exec(row)[0]);
    for (const name of row.trim().split(" ")) expect(resolveCcsid(name), name).toBe(ccsid);
    found.add(ccsid);
  }
  expect(found.size).toBe(65);
  expect(listCcsids().filter((info) => info.ebcdic)).toHaveLength(65 + 3);
});

test.runIf(hasIcu72).each([37, 1047, 1141, 930])("the newline swap of %i is ICU's", (ccsid) => {
  const info = ICU_CCSIDS.find((each) => each.ccsid === ccsid);
  const options = { substitute: true, swapNewlines: true };
  expect(bothWays(info, (bytes, from, to) => convert(bytes, from, to, options))).toBe(
    bothWays(info, (bytes, from, to) => uconv(bytes, from, to, ",swaplfnl")),
  );
});

test.each(ICU_CCSIDS)("every code of $ccsid survives a cut at every byte, both ways", (info) => {
  const byteByByte = inChunks(() => 1);
  const codes = everyCode(info);
  const text = convert(codes, info.ccsid, 1208, { substitute: true });
  expect(byteByByte(codes, info.ccsid, 1208).equals(text)).toBe(true);
  const encoded = convert(text, 1208, info.ccsid, { substitute: true });
  expect(byteByByte(text, 1208, info.ccsid).equals(encoded)).toBe(true);
});
