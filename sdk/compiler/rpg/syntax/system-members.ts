// The copybooks that come with the system. A member of the sources with the same name wins.
import { lazyPart } from "../../lazy.ts";
import type { SourceFile } from "../../library.ts";

const openAccess = lazyPart(() => import("../../files/open-access-layouts.ts"));

/** `request` is what follows /COPY. */
export function systemMember(request: string): SourceFile | undefined {
  if (!/\bQRNOPENACC(\.\w+)?$/i.test(request)) return undefined;
  return { path: "QOAR/QRPGLESRC/QRNOPENACC", content: openAccess().openAccessMember() };
}
