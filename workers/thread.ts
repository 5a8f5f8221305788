// One face for Web Workers, which browsers and Deno have, and for Node's worker_threads.

import { nodeParentEndpoint } from "./thread.node.ts";

/** What comlink needs of a port. It is spelled out so that our published types need no package. */
export interface Endpoint {
  postMessage(message: unknown, buffers?: Transferable[]): void;
  addEventListener(type: string, listener: EventListenerOrEventListenerObject): void;
  removeEventListener(type: string, listener: EventListenerOrEventListenerObject): void;
}

export interface Thread {
  endpoint: Endpoint;
  /** Calls `listener` when the thread fails to start, throws outside a task, or dies. */
  onFailure(listener: (failure: ThreadFailure) => void): void;
  /** Whether the thread keeps the process alive, where a host has that choice. */
  hold(isHeld: boolean): void;
  terminate(): void;
}

export interface ThreadFailure {
  reason: string;
  outOfMemory?: boolean;
}

export function hasWebWorkers(): boolean {
  return typeof Worker === "function";
}

export function webThread(worker: Worker): Thread {
  return {
    endpoint: worker,
    onFailure(listener) {
      worker.addEventListener("error", (event) => {
        // Else Deno ends the whole process.
        event.preventDefault();
        listener({ reason: event.message || "its script could not be loaded" });
      });
      worker.addEventListener("messageerror", () => listener({ reason: "a message was lost" }));
    },
    hold() {},
    terminate: () => worker.terminate(),
  };
}

/** A page cannot start a worker from another origin, but it can start one that imports from there. */
export function foreignThread(url: string): Thread {
  const script = new Blob([`import ${JSON.stringify(url)};`], { type: "text/javascript" });
  const address = URL.createObjectURL(script);
  const worker = new Worker(address, { type: "module" });
  URL.revokeObjectURL(address);
  return webThread(worker);
}

export function parentEndpoint(): Endpoint {
  return "postMessage" in globalThis ? (globalThis as Endpoint) : nodeParentEndpoint();
}
