// The playground: `npm run dev` serves it, and `npm run site` writes static files to playground/dist.
import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { kernels } from "../scripts/kernel-plugin.ts";

const QUIET = { checks: { pluginTimings: false } };

export default defineConfig({
  root: fileURLToPath(new URL(".", import.meta.url)),
  base: "./",
  plugins: [kernels()],
  worker: { format: "es", plugins: () => [kernels()], rolldownOptions: QUIET },
  server: { host: "127.0.0.1" },
  optimizeDeps: { entries: ["index.html", "tasks/worker.ts"] },
  // A content security policy of 'self' refuses data: addresses.
  build: {
    target: "es2023",
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: QUIET,
    license: { fileName: "licences.md" },
  },
});
