// struct stat and struct stat64, as IBM i lays them out.
import { numeric, UNS20 } from "../../compiler/semantics/types.ts";
import type { Area } from "../apis/area.ts";
import { ErrnoError } from "../streams/errors.ts";
import type { StreamInfo } from "../streams/file-system.ts";

const UNS5 = numeric("uns", 5);
const SIZE = 128;
const REGULAR = 0o100000;
const DIRECTORY = 0o40000;
const BLOCK_SIZE = 4096;

const STAT = { links: 8, times: 24, blockSize: 40, type: 48, ccsids: [60, 62] };
const STAT_SIZES = { size: 20, allocated: 44, links32: 68 };
const STAT64 = { links: 44, times: 24, blockSize: 40, type: 60, ccsids: [46, 126] };
const STAT64_SIZES = { size: 16, allocated: 48, links32: 96 };

function writeCommon(area: Area, info: StreamInfo, layout: typeof STAT): void {
  area.view(SIZE).fill(0);
  area.setInt(info.mode | (info.isFolder ? DIRECTORY : REGULAR));
  area.setInt(info.number >>> 0, 4);
  area.write(UNS5, 1, layout.links);
  // The times of access, of modification and of the last change of status.
  for (const index of [0, 1, 2])
    area.setInt(Math.floor(info.modified.getTime() / 1000), layout.times + index * 4);
  area.setInt(BLOCK_SIZE, layout.blockSize);
  area.setText(info.isFolder ? "*DIR" : "*STMF", 10, layout.type);
  const { ccsid } = info;
  for (const offset of layout.ccsids) area.write(UNS5, ccsid, offset);
}

function allocated({ size }: StreamInfo): number {
  return Math.ceil(size / BLOCK_SIZE) * BLOCK_SIZE;
}

export function writeStatus(area: Area, info: StreamInfo): void {
  if (info.size >= 2 ** 31) throw new ErrnoError("EOVERFLOW");
  writeCommon(area, info, STAT);
  area.setInt(info.size, STAT_SIZES.size);
  area.setInt(allocated(info), STAT_SIZES.allocated);
  area.setInt(1, STAT_SIZES.links32);
}

export function writeStatus64(area: Area, info: StreamInfo): void {
  writeCommon(area, info, STAT64);
  area.write(UNS20, info.size, STAT64_SIZES.size);
  area.write(UNS20, allocated(info), STAT64_SIZES.allocated);
  area.setInt(1, STAT64_SIZES.links32);
}
