import { test } from "vitest";
import { runWithKills } from "./killing.ts";

test("tasks settle exactly once when workers are killed so often that some die starting", () =>
  runWithKills({ count: 1000, rarity: 8, seed: 360 }));
