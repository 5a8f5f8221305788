import { test } from "vitest";

export default function (visit) {
  test("calculates exactly, and shows how the result is stored and edited", async () => {
    const visitor = await visit("decimal");
    await visitor.labelled("First").fill("-2000");
    await visitor.labelled("Operation").selectOption("÷");
    await visitor.labelled("Places").fill("2");
    await visitor.text("[aria-label='Exact result']").toBe("-666.67");
    await visitor.text(".nibbles").toBe("66667D|F6F6F6F6D7");
    await visitor.text("td .edited").toContain("666.67CR");
    await visitor.labelled("Second").fill("0");
    await visitor.text(".notice.error").toMatch(/zero/);
    await visitor.labelled("Bytes").fill("X'12345C'");
    await visitor.text("[aria-label='Value of the field']").toBe("123.45");
  });
}
