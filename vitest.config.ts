import { defineConfig } from "vitest/config";
import { kernels } from "./scripts/kernel-plugin.ts";
import { builtWorker } from "./scripts/worker-plugin.ts";

export default defineConfig({
  plugins: [kernels(), builtWorker()],
  test: {
    maxWorkers: "100%",
    projects: [
      {
        extends: true,
        test: { name: "quick", include: ["test/**/*.test.ts"], testTimeout: 60_000 },
      },
      {
        extends: true,
        test: { name: "soak", include: ["test/**/*.soak.ts"], testTimeout: 900_000 },
      },
    ],
  },
});
