// Where a store's bytes are kept. There is one file for each kind of host.
import { GreenbarError } from "../../core/error.ts";

export interface VolumeFile {
  /** Gives the count of bytes that were there. */
  read(into: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  truncate(size: number): void;
  sync(): void;
  size(): number;
  close(): void;
}

/** It belongs to one system at a time, from when it is opened until `close`. */
export interface Volume {
  /** For messages. */
  name: string;
  open(file: string): VolumeFile;
  exists(file: string): boolean;
  remove(file: string): void;
  /**
   * A volume that cannot write synchronously has this. It saves all that has been written, whole
   * or not at all, so SQLite needs no journal there.
   */
  save?(): Promise<void>;
  close(): void;
}

export function storeInUse(name: string, by: string): GreenbarError {
  return new GreenbarError("STORE_IN_USE", `the store ${name} is in use by ${by}`);
}
