// The cycle, and input and output specifications, on externally described files.
import { expect, test } from "vitest";
import { createSystem } from "../../sdk/index.ts";
import { call, fixed, records, writable } from "./columns.ts";

const described = (format) => `\
     A          R ${format}
     A            TOWN           1A
     A            AMOUNT         3S 0
`;
const sources = { "sales.pf": described("SALE"), "totals.pf": described("TOTAL") };

test("a renamed control field breaks, and total output writes only the fields that it names", async () => {
  const TOTALS = writable(4);
  const source = `
    F|SALES|IP   E||DISK
    F|TOTALS|O    E||DISK|PREFIX(T)
    I|SALE||01
    >     I              TOWN                        PLACE         L1
    i||||||AMOUNT||||    09
    C|   01||ADD|AMOUNT|TAMOUNT
    C|   09|PLACE|DSPLY
    C|||MOVE|PLACE|TTOWN
    O|TOTAL|T| L1
    o| LR|TTOWN
    o||TAMOUNT| B`;
  const files = { SALES: records(4, "A001", "A002", "B000", "B010"), TOTALS };
  const { output } = await call(fixed(source), { sources, files });
  expect([output, TOTALS.lines()]).toEqual([["B"], [" 003", "B010"]]);
});

test("READ sets the record's indicator, and EXCEPT writes *ALL", async () => {
  const TOTALS = writable(4);
  const source = `
    F|SALES|IF   E||DISK
    F|TOTALS|O    E||DISK
    I|SALE||07
    C|||READ|SALES||||    LR
    C|   07||EXCEPT|COPY
    O|TOTAL|E||COPY
    o||*ALL`;
  await call(fixed(source), { sources, files: { SALES: records(4, "A001", "B002"), TOTALS } });
  expect(TOTALS.lines()).toEqual(["A001", "B002"]);
});

test("detail output updates, deletes and adds records of a keyed database file", async () => {
  const load = fixed(`
    F|SALES|O    E||DISK
    C|||DO|3|AMOUNT
    C|||MOVE|AMOUNT|TOWN
    C|||WRITE|SALE
    C|||ENDDO
    C|||SETON|||||LR`);
  const change = fixed(`
    >     FSALES     UP A E           K DISK
    I|SALE||01
    C||TOWN|COMP|'2'||||    02
    C|||MULT|10|AMOUNT
    C|||MOVE|'9'|TOWN
    O|SALE|D| 01N02
    o||AMOUNT
    O||DDEL| 01 02
    O||TADD| LR
    o||TOWN`);
  const list = fixed("F|SALES|IP   E||DISK\nC||TOWN|DSPLY||AMOUNT");
  const keyed = `${described("SALE")}     A          K TOWN\n`;
  const system = await createSystem({
    sources: { "sales.pf": keyed, "load.rpgle": load, "change.rpgle": change, "list.rpgle": list },
  });
  await system.call("LOAD");
  await system.call("CHANGE");
  const { output } = await system.call("LIST");
  expect(output.map((line) => line.replace(/ +/g, " "))).toEqual(["1 10", "3 30", "9 0"]);
});

test("a combined array file has its records replaced", async () => {
  const counting = fixed(`
    F|SALES|CT   F|4|DISK
    D|COUNT|S||2||0|DIM(2) PERRCD(2)
    D|||||||FROMFILE(SALES) TOFILE(SALES)
    C|||ADD|1|COUNT
    C||COUNT(2)|DSPLY
    C|||SETON|||||LR`);
  const system = await createSystem({ sources: { ...sources, "count.rpgle": counting } });
  const shown = async () => (await system.call("COUNT")).output;
  expect([await shown(), await shown(), await shown()]).toEqual([[" 1"], [" 2"], [" 3"]]);
});
