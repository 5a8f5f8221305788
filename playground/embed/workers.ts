// One pool for all the elements of a page.
import { createWorkers } from "../../sdk/offload/spawn.ts";

/** Whatever the count of processors: a program that waits for a reply keeps its worker. */
const SIZE = 8;

export const workers = createWorkers({ size: SIZE });
