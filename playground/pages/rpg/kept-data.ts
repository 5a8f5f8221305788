// A project's store in the browser: its database files, data areas, queues and user spaces.
import type { PooledSystem } from "../../../sdk/offload/programs.ts";
import { removeBrowserStore } from "../../../sdk/system/storage/browser.ts";

/** Settles once the last run has let go of its store. A stopped run may still be ending. */
let released: Promise<unknown> = Promise.resolve();

export function newStoreName(): string {
  return `project-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
}

/** A pool opens a store for one job at a time, so each call gets its own, in turn. */
export function callingInTurn(system: PooledSystem): Pick<PooledSystem, "call"> {
  const call: PooledSystem["call"] = (name, params, options) => {
    const result = released.then(() => {
      const job = system.createJob();
      return job.call<never>(name, params, options).finally(() => job.end());
    });
    released = result.catch(() => {});
    return result;
  };
  return { call };
}

export async function removeStore(name: string): Promise<void> {
  await released;
  await removeBrowserStore(name);
}
