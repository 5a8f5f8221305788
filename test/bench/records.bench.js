// Records to NDJSON beside JavaScript written by hand for the layout; the other formats; memory.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { copybookLayout, exportRecords, importRecords, readRecords } from "../../dist/records.js";
import { CLI, race, report, reportSpeedup } from "./measure.js";
import { CUSTOMERS, convertByHand, makeData, SALES } from "./records-peers.js";

const MEGABYTE = 1e6;
const REPORT_PEAK =
  "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

async function drain(items, take = () => {}) {
  for await (const item of items) take(item);
}

async function gather(produce) {
  const parts = [];
  await produce((part) => parts.push(part));
  return Buffer.concat(parts);
}

async function againstHandWritten(name, sample, atLeast) {
  const layout = copybookLayout(sample.copybook);
  const data = makeData(sample, 32 * MEGABYTE);
  const start = data.subarray(0, sample.length * 10_000);
  const ours = await gather((take) => drain(exportRecords(start, layout), take));
  assert(ours.equals(await gather((take) => convertByHand(sample, start, take))));

  const times = await race(
    {
      greenbar: () => drain(exportRecords(data, layout)),
      "hand-written": () => convertByHand(sample, data, () => {}),
    },
    5,
  );
  reportSpeedup(`${name} to NDJSON`, times, "hand-written", atLeast);
  report("  of records", data.length / 1000 / times.greenbar, { unit: "MB/s" });
}

async function otherFormats(name, sample) {
  const layout = copybookLayout(sample.copybook);
  const large = makeData(sample, 32 * MEGABYTE);
  const small = makeData(sample, sample.length * 20_000);
  const json = await gather((take) => drain(exportRecords(small, layout), take));
  const jobs = [
    ["to CSV", large, () => exportRecords(large, layout, { to: "csv" })],
    ["to Arrow", large, () => exportRecords(large, layout, { to: "arrow" })],
    ["to Parquet", small, () => exportRecords(small, layout, { to: "parquet" })],
    ["to objects", small, () => readRecords(small, layout)],
    ["from NDJSON", small, () => importRecords(json, layout)],
  ];
  for (const [what, data, start] of jobs) {
    const { greenbar } = await race({ greenbar: () => drain(start()) }, 3);
    report(`${name} ${what}`, data.length / 1000 / greenbar, { unit: "MB/s" });
  }
}

/** The file comes through a pipe, so that the benchmark needs no room on the disk. */
async function peakMemory(folder, sample, format, size) {
  const copybook = join(folder, "layout.cpy");
  writeFileSync(copybook, sample.copybook);
  const block = makeData(sample, 10 * MEGABYTE);
  const args = ["--import", REPORT_PEAK, CLI, "records", "-", "--layout", copybook, "--to", format];
  const child = spawn(process.execPath, args, { stdio: ["pipe", "ignore", "pipe"] });
  const blocks = new Array(Math.ceil(size / block.length)).fill(block);
  const [peak, [status]] = await Promise.all([
    text(child.stderr),
    once(child, "exit"),
    pipeline(blocks, child.stdin),
  ]);
  assert.equal(status, 0, peak);
  const name = `peak memory, ${size / MEGABYTE} MB to ${format}`;
  report(name, (Number(peak) * 1024) / MEGABYTE, { unit: "MB", atMost: 150 });
}

export default async function ({ folder }) {
  // A child's peak starts at its parent's, so these go first.
  await peakMemory(folder, SALES, "ndjson", 2000 * MEGABYTE);
  await peakMemory(folder, CUSTOMERS, "arrow", 2000 * MEGABYTE);
  await peakMemory(folder, CUSTOMERS, "parquet", 100 * MEGABYTE);
  await againstHandWritten("packed fields", SALES, 3);
  await againstHandWritten("text", CUSTOMERS, 2);
  await otherFormats("packed fields", SALES);
  await otherFormats("text", CUSTOMERS);
}
