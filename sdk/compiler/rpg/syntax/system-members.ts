// The copybooks that come with the system. A member of the sources with the same name wins.
import { lazyPart } from "../../lazy.ts";
import type { SourceFile } from "../../library.ts";

const openAccess = lazyPart(() => import("../../files/open-access-layouts.ts"));
const includes = lazyPart(() => import("./qsysinc.ts"));

const INCLUDE = /\bQSYSINC(?:\.LIB)?\/QRPGLESRC(?:\.FILE)?[,/] *(\w+)/i;

/** `request` is what follows /COPY. */
export function systemMember(request: string): SourceFile | undefined {
  const name = INCLUDE.exec(request)?.[1].toUpperCase();
  const content = name && includes().includeMember(name);
  if (content) return { path: `QSYSINC/QRPGLESRC/${name}`, content };
  if (!/\bQRNOPENACC(\.\w+)?$/i.test(request)) return undefined;
  return { path: "QOAR/QRPGLESRC/QRNOPENACC", content: openAccess().openAccessMember() };
}
