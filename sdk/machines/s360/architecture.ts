import type { Architecture } from "../machine.ts";

export const ARCHITECTURE: Architecture = {
  name: "s360",
  title: "IBM System/360 Model 30",
  radix: 16,
  unitBits: 8,
  addressDigits: 6,
};

export const LARGEST_STORAGE = 1 << 24;
