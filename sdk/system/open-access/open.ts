// Finds the handler that a file's HANDLER keyword names, each time that the file is opened.
import { type Device, FileStatus, fileError, type Opening } from "../files/device.ts";
import type { Job } from "../job.ts";
import type { Provider } from "../programs/program.ts";
import { openHostHandler } from "./host-handler.ts";
import { ProgramHandler } from "./program-handler.ts";

/** `PROGRAM` or `SERVICE(procedure)`, with or without a library. */
const HANDLER_NAME = /^((?:[^/()]+\/)?([^/()]+))(?:\((.+)\))?$/;

/** Where no service program has the name, a NOMAIN module of the sources stands for it. */
async function providerOf(
  job: Job,
  service: string,
  procedure: string,
): Promise<Provider | undefined> {
  const program = (await job.objects.find("*SRVPGM", service))?.value;
  return program
    ? program.exports.find(
        ({ export: { kind, name } }) => kind === "procedure" && name === procedure,
      )
    : job.system.binder.exporter("procedure", procedure, job);
}

export async function openHandledFile(opening: Opening): Promise<Device> {
  const { job, use, settings } = opening;
  const given = settings.value("HANDLER");
  const bound = (pointer: bigint): Promise<Device> =>
    new ProgramHandler(opening, (parameter) => job.scheduler.call(pointer, [parameter])).open();
  if (typeof given === "bigint") return bound(given);

  const text = String(given ?? "").trim();
  const [, qualified, name, procedure] = HANDLER_NAME.exec(text) ?? [];
  const { handlers } = job.system;
  const own = handlers.get(text) ?? handlers.get(procedure ?? name);
  if (own) return openHostHandler(opening, own);
  const provider = procedure && (await providerOf(job, qualified, procedure));
  if (provider) return bound(await job.groups.pointerTo(provider, job.groups.at()));
  if (qualified && !procedure && (await job.findProgram(qualified)))
    return new ProgramHandler(opening, (parameter) => job.call(qualified, [parameter])).open();
  throw fileError(FileStatus.Open, `the handler '${text}' of ${use.name} was not found`);
}
