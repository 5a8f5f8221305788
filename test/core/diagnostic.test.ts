import { expect, test } from "vitest";
import { formatDiagnostic } from "../../sdk/core/diagnostic.ts";
import { didYouMean } from "../../sdk/core/spelling.ts";

const finding = { file: "orders.rpgle", line: 14, severity: "error", code: "RNF7030" };

test("shows the source line with the place marked", () => {
  const hint = didYouMean("TOTL", ["PRICE", "TOTAL"]);
  const source = "  total = totl + price;";
  expect(
    formatDiagnostic({
      ...finding,
      column: 11,
      length: 4,
      message: "TOTL is not defined",
      hint,
      source,
    }),
  ).toBe(
    [
      "orders.rpgle:14:11: error RNF7030: TOTL is not defined",
      "  14 |   total = totl + price;",
      "     |           ^^^^ did you mean TOTAL?",
    ].join("\n"),
  );
});

test("keeps terminal escapes and huge lines out of the report", () => {
  const source = `${"x".repeat(5000)}\u001b[2J`;
  const report = formatDiagnostic({ ...finding, column: 5001, message: "bad", source });
  expect(report).not.toContain("\u001b");
  expect(report.length).toBeLessThan(400);
});
