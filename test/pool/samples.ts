// Programs and records whose results are known without greenbar.
import { onTestFinished } from "vitest";
import { copybookLayout } from "../../sdk/layouts/index.ts";
import { createPool } from "../../sdk/offload/index.ts";

export const SOURCES = {
  "double.rpgle": "**FREE\ndcl-pi *n;\n n packed(11: 2);\nend-pi;\nn *= 2;\nreturn;",
  "spin.rpgle": "**FREE\ndsply 'go';\ndow *on;\nenddo;\nreturn;",
  "zero.rpgle": "**FREE\ndcl-s n int(10);\ndsply 'before';\nn = 1 / n;\nreturn;",
  "broken.rpgle": "**FREE\ntotl = 1;\nreturn;",
};

export const COPYBOOK = `       01 R.
          05 ID PIC 9(7).
          05 AMOUNT PIC S9(3)V99 COMP-3.
`;
export const LAYOUT = copybookLayout(COPYBOOK);

/** Record n, from 0, has the ID n and the amount 123.45. */
export function records(count) {
  const bytes = new Uint8Array(count * 10);
  for (let n = 0; n < count; n++) {
    for (let at = 6, rest = n; at >= 0; at--, rest = Math.floor(rest / 10))
      bytes[n * 10 + at] = 0xf0 + (rest % 10);
    bytes.set([0x12, 0x34, 0x5c], n * 10 + 7);
  }
  return bytes;
}

export function ndjson(count) {
  return Array.from({ length: count }, (_, n) => `{"ID":${n},"AMOUNT":123.45}\n`).join("");
}

export function testPool(options = { size: 2 }) {
  const pool = createPool(options);
  onTestFinished(() => pool.close());
  return pool;
}

/** The threads that start during this test and still live. */
export function watchThreads() {
  const threads = new Set();
  const add = (thread) => threads.add(thread.once("exit", () => threads.delete(thread)));
  process.on("worker", add);
  onTestFinished(() => void process.off("worker", add));
  return threads;
}

export const failure = (promise) =>
  promise.then(
    () => Promise.reject(new Error("it did not fail")),
    (error) => error,
  );
