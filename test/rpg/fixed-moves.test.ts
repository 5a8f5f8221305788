// Expected values follow the rules and tables of the ILE RPG Reference for MOVE, MOVEL and the
// arithmetic operations.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { calculate } from "./columns.ts";

describe("MOVE and MOVEL", () => {
  test.each([
    ["MOVE", "'PH4SN'", "9|A|", "'123456784'", "1234PH4SN"],
    ["MOVE(P)", "'PH4SN'", "9|A|", "'123456784'", "    PH4SN"],
    ["MOVEL", "'CPT5N'", "9|A|", "'130943210'", "CPT5N3210"],
    ["MOVEL(P)", "'CPT5N'", "9|A|", "'130943210'", "CPT5N"],
    ["MOVE", "'PH4SN'", "9|P|0", "123456784", "-123478425"],
    ["MOVEL", "'CPT5N'", "9|P|0", "130943210", "373553210"],
    ["MOVEL", "'BRWCXH4SN'", "5|S|0", "56784", "-29637"],
    ["MOVEL", "-258425", "5|A|", "'AKT4D'", "25842"],
    ["MOVEL", "-78425", "5|A|", "'AKT4D'", "7842N"],
    ["MOVEL", "-258425", "5|P|0", "56784", "-25842"],
    ["MOVEL", "12", "5|P|0", "-56784", "-12784"],
    ["MOVE", "1.5", "5|P|2", "-567.84", "567.15"],
    ["MOVE", "-1234.567", "3|P|1", "0", "-56.7"],
    ["MOVE", "*BLANKS", "3|P|0", "5", "0"],
    ["MOVE", "*ALL'12'", "5|S|0", "5", "12121"],
    ["MOVE", "*LOVAL", "3|P|1", "5", "-99.9"],
    ["MOVE", "'42'", "10|I|0", "1000", "1042"],
  ])("%s %s to %s holding %s", async (opcode, source, type, old, expected) => {
    const shown = await calculate(`
      D|R|S||${type}|INZ(${old})
      C|||${opcode}|${source}|R
      C||%CHAR(R)|DSPLY`);
    expect(shown).toEqual([expected]);
  });

  test("a varying field keeps its length, and an array takes the value in each element", async () => {
    const shown = await calculate(`
      D|V|S||9|A||VARYING INZ('ABCDE')
      D|A|S||2|A||DIM(2)
      C|||MOVE(P)|'xy'|V
      C|||MOVE|'Q'|A
      C||V+A(1)+A(2)|DSPLY`);
    expect(shown).toEqual(["   xy Q Q"]);
  });

  test("dates move to and from characters and numbers by factor 1", async () => {
    const shown = await calculate(
      `
      D|JUL|S|||D||DATFMT(*JUL)
      D|STAMP|S|||Z||INZ(Z'1985-12-03-14.23.34.123456')
      C||*MDY-|MOVE|'11-19-75'|JUL
      C||JUL|DSPLY
      C||*CYMD|MOVE|JUL|N|7|0
      C||N|DSPLY
      C||*USA0|MOVEL|JUL|C|9
      C||C|DSPLY
      C|||MOVE|JUL|STAMP
      C||STAMP|DSPLY
      C|||MOVE|UDATE|JUL
      C||JUL|DSPLY
      C||*DATE|DSPLY`,
      { clock: () => new Date(1995, 8, 21) },
    );
    expect(shown).toEqual([
      "75/323",
      " 751119",
      "11191975",
      "1975-11-19-14.23.34.123456",
      "95/264",
      " 9211995",
    ]);
  });

  test("a character whose digit half is no digit is a decimal data error", async () => {
    await expect(calculate("C|||MOVE|'1.2'|N|3|0")).rejects.toMatchObject({ status: 907 });
  });
});

describe("arithmetic", () => {
  const written = (value, scale) => {
    const digits = String(value < 0n ? -value : value).padStart(scale, "0");
    const point = digits.length - scale;
    const whole = scale > 0 ? digits.slice(0, point).replace(/^0+/, "") : digits;
    return (value < 0n ? "-" : "") + whole + (scale > 0 ? `.${digits.slice(point)}` : "");
  };
  const field = fc.tuple(fc.integer({ min: 1, max: 30 }), fc.nat(9)).chain(([digits, places]) => {
    const most = 10n ** BigInt(digits) - 1n;
    return fc
      .bigInt(-most, most)
      .map((value) => ({ digits, scale: Math.min(places, digits), value }));
  });

  test("results are those of exact fractions, cut at both ends", async () => {
    const cases = fc
      .sample(
        fc.tuple(field, field, field, fc.constantFrom("ADD", "SUB", "MULT", "DIV"), fc.boolean()),
        {
          seed: 7,
          numRuns: 250,
        },
      )
      .filter(([, b]) => b.value !== 0n);
    const [definitions, calculations, expected] = [[], [], []];
    for (const [index, [a, b, result, opcode, half]] of cases.entries()) {
      for (const [name, { digits, scale, value }] of Object.entries({ A: a, B: b, R: result }))
        definitions.push(
          `D|${name}${index}|S||${digits}|${"PS"[index % 2]}|${scale}|INZ(\nD|||||||${written(value, scale)})`,
        );
      calculations.push(
        `C||A${index}|${opcode}${half ? "(H)" : ""}|B${index}|R${index}\nC||%CHAR(R${index})|DSPLY`,
      );
      const [p, q] = [10n ** BigInt(a.scale), 10n ** BigInt(b.scale)];
      const [top, bottom] = {
        ADD: [a.value * q + b.value * p, p * q],
        SUB: [a.value * q - b.value * p, p * q],
        MULT: [a.value * b.value, p * q],
        DIV: [a.value * q, b.value * p],
      }[opcode];
      const tenths = (top * 10n ** BigInt(result.scale + 1)) / bottom;
      const rounded = (tenths + (half ? (tenths < 0n ? -5n : 5n) : 0n)) / 10n;
      expected.push(written(rounded % 10n ** BigInt(result.digits), result.scale));
    }
    expect(await calculate([...definitions, ...calculations].join("\n"))).toEqual(expected);
  });

  test("TRUNCNBR(*NO) and integer results overflow", async () => {
    const overflow = { status: 103 };
    await expect(calculate("H|TRUNCNBR(*NO)\nC|||Z-ADD|100|N|2|0")).rejects.toMatchObject(overflow);
    await expect(calculate("D|N|S||3|I|0\nC|||Z-ADD|200|N")).rejects.toMatchObject(overflow);
  });

  test("MVR, SQRT, XFOOT and resulting indicators", async () => {
    const shown = await calculate(`
      D|A|S||3|P|1|DIM(3) INZ(1.5)
      C||-10.5|DIV|4|Q|3|1|010203
      C|||MVR||R|5|3
      C||%CHAR(R)|DSPLY
      C||*IN01+*IN02|DSPLY
      C|||SQRT(H)|2|S|5|3
      C||%CHAR(S)|DSPLY
      C|||ADD|A|A
      C|||XFOOT|A|T|3|0|04  04
      C||%CHAR(T)+*IN04|DSPLY`);
    expect(shown).toEqual(["-.100", "01", "1.414", "91"]);
  });
});
