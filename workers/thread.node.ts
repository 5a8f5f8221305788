// Node's worker_threads as a Thread. The module is asked for at run time and never imported, so
// the same file passes through any bundler.
import type { MessagePort, Worker } from "node:worker_threads";
import type { Endpoint, Thread } from "./thread.ts";

const MEBIBYTE = 1 << 20;

function endpointOf(port: Worker | MessagePort): Endpoint {
  return {
    postMessage: (message, buffers) => port.postMessage(message, buffers as ArrayBuffer[]),
    addEventListener: (_type, listener) =>
      port.on("message", (data) => (listener as EventListener)({ data } as MessageEvent)),
    // The listeners last as long as the thread.
    removeEventListener() {},
  };
}

/** `heapLimit` is in bytes. */
export function nodeThread(url: string, heapLimit?: number): Thread {
  const threads = process.getBuiltinModule("node:worker_threads");
  const worker = new threads.Worker(new URL(url), {
    // Flags for the main script, such as --input-type, would keep a worker from starting.
    execArgv: [],
    resourceLimits: heapLimit ? { maxOldGenerationSizeMb: heapLimit / MEBIBYTE } : undefined,
  });
  return {
    endpoint: endpointOf(worker),
    onFailure(listener) {
      worker.on("error", (error: NodeJS.ErrnoException) => {
        const outOfMemory = error?.code === "ERR_WORKER_OUT_OF_MEMORY";
        listener({ reason: error?.message ?? String(error), outOfMemory });
      });
      worker.on("messageerror", () => listener({ reason: "a message was lost" }));
      worker.on("exit", () => listener({ reason: "it was ended from outside the pool" }));
    },
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

export function nodeParentEndpoint(): Endpoint {
  return endpointOf(process.getBuiltinModule("node:worker_threads").parentPort as MessagePort);
}

export function nodeProcessorCount(): number {
  return process.getBuiltinModule("node:os").availableParallelism();
}
