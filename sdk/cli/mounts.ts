// The option --mount.
import type { Mount } from "../system/streams/mounts.ts";
import { UsageError } from "./command.ts";

export function mountsOf(options: string[] | undefined): Record<string, Mount> | undefined {
  const pairs = options?.map((option): [string, Mount] => {
    const [, path, folder, access, tag] =
      /^(\/[^=]*)=(.+?)(?::(r[ow]))?(?::(\d+))?$/s.exec(option) ?? [];
    if (!path) throw new UsageError(`--mount takes /PATH=DIR[:rw][:CCSID], not '${option}'`);
    return [path, { folder, writable: access === "rw", ccsid: tag ? Number(tag) : undefined }];
  });
  return pairs && Object.fromEntries(pairs);
}
