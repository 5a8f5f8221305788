// An assembled program as a file: a storage image, or a disk that our program load can start.
// Both run from address 0.
import { GreenbarError } from "../../core/error.ts";
import type { Program } from "../machine.ts";
import { assembleIbm8100 } from "./assembler.ts";
import { DISK_BLOCK } from "./devices/disk.ts";

/** A program load copies this much of a disk to address 0. */
export const LOAD_SIZE = 64 << 10;

/** Unless the program starts at address 0, that address gets a branch to its entry. */
export function coreImage({ segments, entry }: Program): Uint8Array {
  const branch = assembleIbm8100(` LW 0,ENTRY\n BR 0\nENTRY DC A(${entry})`).segments;
  const branchEnd = Math.max(...branch.map(({ address, units }) => address + units.length));
  if (entry !== 0 && segments.some(({ address }) => address < branchEnd)) {
    const message = `an image runs from address 0: start there, or leave ${branchEnd} bytes free`;
    throw new GreenbarError("BAD_ORIGIN", message);
  }
  const all = entry === 0 ? segments : [...branch, ...segments];
  const end = all.reduce((most, { address, units }) => Math.max(most, address + units.length), 0);
  const image = new Uint8Array(end);
  for (const { address, units } of all) image.set(units, address);
  return image;
}

export function loadDisk(program: Program): Uint8Array {
  const core = coreImage(program);
  if (core.length > LOAD_SIZE) {
    const message = `a program load takes ${LOAD_SIZE} bytes, and this program has ${core.length}`;
    throw new GreenbarError("TOO_LARGE", message);
  }
  const disk = new Uint8Array(Math.ceil(core.length / DISK_BLOCK) * DISK_BLOCK);
  disk.set(core);
  return disk;
}
