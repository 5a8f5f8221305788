// Points the pool at its worker script. Vite would bundle a second copy of the SDK for the worker,
// under a path that no consumer's bundler could follow. Here the worker is one more entry that
// shares the chunks of the rest, and the published code names it in the form that bundlers know.
import { posix } from "node:path";
import type { Plugin } from "vite";

export const WORKER_ENTRY = "sdk/offload/worker.ts";

const SPAWNER = /sdk\/offload\/spawn\.ts$/;
const WORKER_URL = 'new URL("./worker.ts", import.meta.url)';
const WORKER_ADDRESS = 'import.meta.resolve("./worker.ts")';

/**
 * `forBrowsers` is the path of a worker that has its dependencies inside. A browser cannot resolve
 * the name of a package in a worker, and a bundler's development server does not prepare them.
 */
export function publishedWorker(forBrowsers: string): Plugin {
  return {
    name: "greenbar-worker",
    enforce: "pre",
    transform: {
      filter: { id: SPAWNER },
      handler: (code) =>
        code
          .replaceAll(WORKER_URL, "__WORKER_URL__")
          .replaceAll(WORKER_ADDRESS, "__WORKER_ADDRESS__"),
    },
    renderChunk(code, { fileName }) {
      if (!code.includes("__WORKER_URL__")) return null;
      const naming = (form: string, script: string): string => {
        const path = posix.relative(posix.dirname(fileName), script);
        return form.replace("./worker.ts", path.startsWith(".") ? path : `./${path}`);
      };
      return code
        .replaceAll("__WORKER_URL__", naming(WORKER_URL, forBrowsers))
        .replaceAll("__WORKER_ADDRESS__", naming(WORKER_ADDRESS, "worker.js"));
    },
  };
}

/** Node cannot run TypeScript, so a test that imports the pool's source gets the built worker. */
export function builtWorker(): Plugin {
  const built = JSON.stringify(new URL("../dist/worker.js", import.meta.url));
  return {
    name: "greenbar-built-worker",
    enforce: "pre",
    transform: {
      filter: { id: SPAWNER },
      handler: (code) => code.replaceAll(WORKER_ADDRESS, built),
    },
  };
}
