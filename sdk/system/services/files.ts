// Opening, closing and buffering program-described files.
import { FileBlock } from "../../../assembly/rpg/abi.ts";
import type { FileDescription } from "../../compiler/rpg/scope.ts";
import { Exception } from "../exception.ts";
import { FlatFile, openerOf } from "../flat-files.ts";
import type { Caller, Service, Services } from "./service.ts";

function fileError(
  { job }: Caller,
  block: number,
  id: string,
  status: number,
  text: string,
): Exception {
  job.runtime.setWord(block + FileBlock.Status, status);
  return new Exception(id, status, text);
}

function openFile(
  caller: Caller,
  block: number,
  descriptor: number,
  address: number,
  length: number,
): void {
  const { job, module } = caller;
  const description = module.descriptors[descriptor] as FileDescription;
  if (job.files.has(block))
    throw fileError(caller, block, "RNX1215", 1215, `${description.name} is already open`);
  const qualified = job.runtime.readText(address, length).trim();
  const name = qualified.slice(qualified.indexOf("/") + 1).toUpperCase();
  const binding = job.requester.file(name);
  if (!binding)
    throw fileError(caller, block, "CPF4101", 1217, `no data is bound to the file ${name}`);
  const opener = openerOf(binding);
  const missing =
    (description.input && !opener.read && "read") ||
    (description.output && !opener.write && "written");
  if (missing)
    throw fileError(
      caller,
      block,
      "CPF4101",
      1217,
      `what is bound to the file ${name} cannot be ${missing}`,
    );
  job.files.set(block, new FlatFile(job.runtime, job.scheduler, block, description, opener));
}

function whileOpen(action: (file: FlatFile) => Promise<void>): Service {
  const waits = (caller: Caller, block: number, descriptor: number): Promise<void> => {
    const file = caller.job.files.get(block);
    if (file) return action(file);
    throw fileError(
      caller,
      block,
      "RNX1211",
      1211,
      `${(caller.module.descriptors[descriptor] as FileDescription).name} is not open`,
    );
  };
  return { waits };
}

export const FILE_SERVICES: Services = {
  closeFile: {
    waits: ({ job }: Caller, block: number, failed: number) =>
      job.files.has(block) ? job.closeFile(block, failed !== 0) : undefined,
  },
  drainFile: whileOpen((file) => file.drain()),
  endData: whileOpen((file) => file.endData()),
  fillFile: whileOpen((file) => file.fill()),
  openFile: { waits: openFile },
};
