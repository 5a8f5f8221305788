// The services behind RPG's file operations. The first argument is the address of a FileBlock.
import type { FileStep, FileUse } from "../../compiler/files/use.ts";
import type { Caller, Services } from "./service.ts";

export const FILE_SERVICES: Services = {
  borrowFile: {
    now: ({ job }: Caller, block: number, unpassed: number) => job.files.borrow(block, unpassed),
  },
  closeFile: {
    waits: ({ job }: Caller, block: number, failed: number) => job.files.close(block, failed !== 0),
  },
  dropFile: {
    waits: ({ job }: Caller, block: number, failed: number) => job.files.drop(block, failed !== 0),
  },
  lendFile: {
    now: ({ job, module }: Caller, block: number, use: number) =>
      job.files.lend(block, module.descriptors[use] as FileUse),
  },
  openFile: {
    waits: ({ job, module }: Caller, block: number, use: number, implicit: number) =>
      job.files.openFile(block, module.descriptors[use] as FileUse, implicit !== 0),
  },
  recallRecord: {
    now: ({ job }: Caller, block: number, area: number) => job.files.recall(block, area),
  },
  useFile: {
    waits: ({ job, module }: Caller, block: number, step: number, area: number, number: number) =>
      job.files.perform(block, module.descriptors[step] as FileStep, area, number),
  },
};
