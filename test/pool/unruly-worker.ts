// A worker with the faults that no task of the SDK has on purpose.
import { DIALECT } from "../../sdk/offload/dialect.ts";
import { serve } from "../../workers/serve.ts";

const tasks = {
  echo: (input) => input,
  hang() {
    for (;;);
  },
  exit: () => process.exit(3),
  throwLater: () => new Promise(() => setTimeout(() => JSON.parse("{"))),
  returnFunction: () => () => {},
  hog() {
    for (const kept = []; ; ) kept.push(new Array(1e5).fill(0.5));
  },
};

serve(
  Object.fromEntries(Object.entries(tasks).map(([name, task]) => [name, async () => task])),
  DIALECT,
);
