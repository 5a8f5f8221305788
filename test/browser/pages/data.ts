import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../cli/greenbar.ts";

const LAYOUT = `       01 ORDER.
          05 N PIC 9.
          05 PART PIC X(2) OCCURS 0 TO 3 DEPENDING ON N.
          05 TOTAL PIC S9(3)V99 COMP-3.
`;
/** Two records after their descriptors. X'4A' is ¢ in CCSID 37 and Ä in 273. */
const DATA = Buffer.from("000c0000f2c1c24ac412345c" + "000a0000f1e7e800150d", "hex");

export default function (visit) {
  test("a field is lit in the table and in the bytes, and CCSIDs can be tried", async () => {
    const visitor = await visit("data");
    const { page } = visitor;
    await visitor
      .text(".records tbody tr:first-child td")
      .toMatch(/^100100\|Gärtnerei Schäfer\|Düsseldorf\|-1574.23/);
    await visitor.labelled("CCSID").selectOption("37");
    await visitor.text(".records tbody tr:first-child td").toContain("G{rtnerei");
    await visitor.press("Guess");
    await visitor.text(".guesses tbody tr:first-child button").toBe("Use 273");
    await visitor.press("Next records");
    await visitor.text(".records tbody tr:first-child th").toBe("51");

    const folder = scratchFolder({ "order.cpy": LAYOUT, "order.bin": DATA });
    await visitor.drop(join(folder, "order.bin"), join(folder, "order.cpy"));
    await visitor.text(".notice.error").toContain("--recfm V");
    await visitor.labelled("Record format").selectOption("V");
    await visitor.text(".records tbody td").toBe("2|AB|¢D|123.45|1|XY||-1.50");
    await page.getByRole("gridcell", { name: "-1.50" }).hover();
    await visitor.text(".bytes .lit b").toBe("00|15|0D");
    await page.locator(".bytes b", { hasText: "E8" }).hover();
    await visitor.text(".records .lit").toBe("XY");
    await page.locator(".records .lit").press("ArrowUp");
    await visitor.text(".bytes .lit b").toBe("C1|C2");

    await visitor.labelled("CCSID").selectOption("273");
    const { name, bytes } = await visitor.download("CSV");
    expect([name, String(bytes)]).toEqual([
      "order.csv",
      "N,PART(1),PART(2),PART(3),TOTAL\n2,AB,ÄD,,123.45\n1,XY,,,-1.50\n",
    ]);
    for (const [format, mark] of [
      ["NDJSON", '{"N":2'],
      ["Arrow", "ARROW1"],
      ["Parquet", "PAR1"],
    ])
      expect(String((await visitor.download(format)).bytes).slice(0, mark.length)).toBe(mark);

    await visitor.edit("Layout", LAYOUT.replace("X(2)", "Q(2)"));
    await visitor.text(".notice.error").toContain("order.cpy:3");
  });
}
