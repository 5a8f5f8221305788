// The groups of which no call is built. Each still gives an error that names it.
import { type Call, notBuilt } from "./signature.ts";

export function refused<const Name extends string>(
  reason: string,
  names: readonly Name[],
): Record<Name, Call<unknown[], undefined>> {
  const entry = notBuilt(reason);
  return Object.fromEntries(names.map((name) => [name, entry])) as Record<Name, typeof entry>;
}

export const MAP_CALLS = refused("maps come from GDDM-IMD, whose files we cannot read", [
  "MSCPOS",
  "MSDFLD",
  "MSGET",
  "MSPCRT",
  "MSPUT",
  "MSQFIT",
  "MSQMOD",
  "MSQPOS",
  "MSREAD",
]);

export const WINDOW_CALLS = refused("there are no operator windows; use partitions", [
  "WSCRT",
  "WSDEL",
  "WSIO",
  "WSMOD",
  "WSQRY",
  "WSQWI",
  "WSQWN",
  "WSQWP",
  "WSSEL",
  "WSSWP",
]);
