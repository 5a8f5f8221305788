// The file errors that compiled code finds by itself, such as a record of no known type.
import type { FileUse } from "../../compiler/files/use.ts";
import { fileError } from "../files/device.ts";
import { FileState } from "../files/file-state.ts";
import type { Caller, Services } from "./service.ts";

function fail(
  { job, module }: Caller,
  block: number,
  use: number,
  status: number,
  text: number,
): never {
  const { descriptors } = module;
  const state = new FileState(job, descriptors[use] as FileUse, block);
  return state.fail("READ", fileError(status, descriptors[text] as string));
}

export const RECORD_SERVICES: Services = { fail: { now: fail } };
