import { join } from "node:path";
import { expect, test } from "vitest";
import { greenbar, scratchFolder } from "../../cli/greenbar.ts";

const CONSOLE = "[role=log][aria-label=Console]";
const PRINTER = "[role=log][aria-label=Printer]";
const STATUS = ".toolbar > .status";
const LAST_PRIMES = /983 +991 +997/;

export default function (visit) {
  test("the System/360 steps, stops at a breakpoint, talks, and loads a dropped deck", async () => {
    const visitor = await visit("machines");
    const { page } = visitor;
    await visitor.text(CONSOLE).toContain("HELLO FROM THE SYSTEM/360");
    await visitor.text(".lights .on").toBe("wait");
    await visitor.press("Step");
    await visitor.text(".code [aria-current]").toMatch(/^000202 .* MVC/);
    await visitor.text(".registers .changed").toContain("R1240000202");
    await page.getByRole("button", { name: "LPSW" }).click();
    await visitor.press("Run");
    await visitor.text(STATUS).toBe("Breakpoint at 000214");
    await visitor.labelled("Address 000214").waitFor();

    await visitor.labelled("Program").selectOption("adder.asm");
    await visitor.press("Run");
    for (const number of ["1200", "34"]) {
      await visitor.labelled("Type at the console").fill(number);
      await page.keyboard.press("Enter");
    }
    await visitor.text(CONSOLE).toContain("1,234");

    const deck = join(scratchFolder(), "primes.deck");
    greenbar([
      "machine",
      "s360",
      "asm",
      "playground/examples/s360/primes.asm",
      "-o",
      deck,
      "--format",
      "deck",
    ]);
    await visitor.drop(deck);
    await visitor.press("IPL from 00C");
    await visitor.text(PRINTER).toMatch(LAST_PRIMES);

    // One block of two bytes, after its AWS header.
    await visitor.drop(
      join(scratchFolder({ "one.aws": Buffer.from("02000000a000c1c2", "hex") }), "one.aws"),
    );
    await visitor.labelled("IPL from 180").waitFor();
    expect(await visitor.labelled("Save 180").count()).toBe(0);
    await visitor.labelled("Drive").selectOption("181");
    await visitor.press("Mount a blank");
    await visitor.labelled("Save 181").waitFor();

    await visitor.edit("Assembler source", "P        START 0\n         NOPE  1\n         END");
    await visitor.text(".problems li").toContain("Line 2");
  });

  test("the Model 30 lights its data flow, and the 7090 and the 8100 run", async () => {
    const visitor = await visit("machines");
    const lit = () =>
      visitor.page
        .locator(".wire.lit")
        .evaluateAll((all) => all.map(({ dataset }) => dataset.path));
    await visitor.labelled("Machine").selectOption("model30");
    await visitor.press("Microstep");
    // read IJ main; J = J + 0 + 1
    await visitor.until(lit).toEqual(expect.arrayContaining(["I>M", "J>N", "J>A", "Z>J"]));
    await visitor.press("Microstep");
    await visitor.until(lit).toEqual(expect.arrayContaining(["MAIN>R", "Z>G"]));
    await visitor.press("Step");
    await visitor.labelled("R1 00005555").waitFor();

    await visitor.labelled("Machine").selectOption("7090");
    await visitor.press("Run");
    await visitor.text(PRINTER).toMatch(LAST_PRIMES);

    await visitor.labelled("Machine").selectOption("8100");
    await visitor.labelled("Program").selectOption("reverse.asm");
    await visitor.press("Run");
    await visitor.labelled("Type at the console").fill("drawer");
    await visitor.page.keyboard.press("Enter");
    await visitor.text(CONSOLE).toContain("reward");
  });
}
