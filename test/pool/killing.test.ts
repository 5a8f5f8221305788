import { test } from "vitest";
import { runWithKills } from "./killing.ts";

test("1,000 mixed tasks with workers killed at random each settle exactly once", () =>
  runWithKills({ count: 1000, rarity: 110, seed: 6 }));
