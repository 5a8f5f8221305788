import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkDeck, formatDeck, parseDeck, readDeck } from "../../sdk/iocp/index.ts";
import { CONSOLES, deck, example, marked, times } from "./decks.ts";

const SITE = example("site");
const CARDS = SITE.trimEnd().split("\n");
const CLEAN = checkDeck(SITE);
const result = ({ configuration, diagnostics }) => [
  configuration,
  diagnostics.map(({ code, line, column }) => [code, line, column]),
];
const codes = (text, options?) => checkDeck(text, options).diagnostics.map(({ code }) => code);
const numbered = CARDS.map((card, index) => card.padEnd(72) + String(index * 10).padStart(8, "0"));

/** Code page 37, for the characters that the deck has. */
function ebcdic(text) {
  const runs = {
    ABCDEFGHI: 0xc1,
    JKLMNOPQR: 0xd1,
    STUVWXYZ: 0xe2,
    "0123456789": 0xf0,
    " ": 0x40,
    ".<(+": 0x4b,
    "$*)": 0x5b,
    ",": 0x6b,
    ":#@'=": 0x7a,
    "/": 0x61,
  };
  const table = new Map(
    Object.entries(runs).flatMap(([run, first]) =>
      [...run].map((character, index) => [character, first + index]),
    ),
  );
  return Uint8Array.from(text.toUpperCase(), (character) => table.get(character));
}

describe("a deck as people save it gives the result of the clean one", () => {
  test.each([
    ["CRLF", Buffer.from(SITE.replaceAll("\n", "\r\n"))],
    ["a BOM", Buffer.from(`\ufeff${SITE}`)],
    ["a BOM in a string", `\ufeff${SITE}`],
    ["UTF-16", Buffer.from(`\ufeff${SITE}`, "utf16le")],
    ["a last Ctrl-Z", Buffer.from(`${SITE}\x1a`)],
    ["sequence numbers", numbered.join("\n")],
    ["EBCDIC cards", ebcdic(numbered.join(""))],
    [
      "lower case",
      SITE.replace(/'[^']*'|[A-Z]+/g, (part) => (part[0] === "'" ? part : part.toLowerCase())),
    ],
    ["other marks", SITE.replace(/^(.{71})X$/gm, "$1+")],
    ["X'00' as the mark", Buffer.from(SITE.replace(/^(.{71})X$/gm, "$1\0"))],
    ["no-break spaces", SITE.replace(/^ +/gm, (blanks) => "\u00a0".repeat(blanks.length))],
  ])("%s", (_, saved) => {
    expect(result(checkDeck(saved))).toEqual(result(CLEAN));
  });
});

describe("a deck that lost its columns", () => {
  const midWord = deck(
    "ID SYSTEM=(2097,1)",
    `RESOURCE PART=((CSS(0),${times(9, (index) => `(LPAR000${index},${index + 1})`)},(*,A),(*,B),(*,C)))`,
  ).replace(/X$/gm, "*");
  test.each([
    ["no indentation", SITE, SITE.replace(/^ +/gm, "")],
    ["blanks collapsed", SITE, SITE.replace(/ +/g, " ")],
    ["blanks collapsed, with sequence numbers", SITE, numbered.join("\n").replace(/ +/g, " ")],
    ["indented by mail", SITE, SITE.replace(/^(?=.)/gm, "    ")],
    ["marks gone", SITE, SITE.replace(/ +X$/gm, "")],
    ["tabs", SITE, SITE.replace(/^ +/gm, "\t")],
    ["double spaced", SITE, SITE.replace(/^ +/gm, "").replaceAll("\n", "\n\n")],
    ["blanks after commas", SITE, SITE.replace(/^ +/gm, "").replace(/,(?=[A-Z(]+[=(]|\d)/g, ", ")],
    ["breaks inside words", midWord, midWord.replace(/^ +/gm, "")],
  ])("%s: one error says so, and the lenient mode repairs it", (_, clean, damaged) => {
    const errors = checkDeck(damaged).diagnostics.filter(({ severity }) => severity === "error");
    expect(errors).toMatchObject([
      {
        code: "GB101E",
        message: expect.stringContaining("lost its columns"),
        hint: expect.stringContaining("--lenient"),
      },
    ]);
    expect(codes(damaged, { lenient: true })).toContain("GB110W");
    expect(readDeck(damaged, { lenient: true })).toEqual(readDeck(clean));
    expect(readDeck(formatDeck(damaged, { lenient: true }))).toEqual(readDeck(clean));
  });

  test("a clean deck needs no repair, and one missing mark is not a loss", () => {
    expect(result(checkDeck(SITE, { lenient: true }))).toEqual(result(CLEAN));
    expect(codes(SITE.replace(/X\n( +SYSTEM)/, "\n$1"))).toContain("ICP102I");
  });
});

describe("continuation in later decks", () => {
  const start = marked(" CHPID PATH=01,TYPE=CNC,");
  const resume = (column, text = "SWITCH=01") => " ".repeat(column - 1) + text;
  test.each([
    [[], [start, resume(16)], "01"],
    [["ICP131I", "ICP116I"], [start, resume(17)], undefined],
    [["GB103E"], [start, resume(12)], "01"],
    [["ICP116I"], [marked(" CHPID PATH=01,TYPE=CNC"), resume(16)], undefined],
    [[], [marked(" CHPID PATH=01,TYPE=CNC a remark"), resume(16, "that goes on")], undefined],
    [["ICP131I", "GB105E"], [start], undefined],
    [["GB107E"], ["LONGLABEL CHPID PATH=01,TYPE=CNC"], undefined],
    [["GB102E"], [`${" CHPID PATH=01,TYPE=CNC".padEnd(80)}MORE`], undefined],
    [["GB104W"], [" CHPID PATH=01,TYPE=CNC", "*".repeat(72), " CHPID PATH=01,TYPE=CNC"], undefined],
    [["ICP107I"], [...times(3, () => "*".repeat(72)), " CHPID PATH=01,TYPE=CNC"], undefined],
    [[], [".* a comment", "", "CHPID CHPID PATH=01,TYPE=CNC"], undefined],
  ])("%j: %j", (expected, cards, director) => {
    const checked = checkDeck(cards.join("\n"), { profile: "escon" });
    expect(checked.diagnostics.map(({ code }) => code)).toEqual(expected);
    expect(checked.configuration.processors[0].paths.map((path) => path.switch)).toEqual([
      director,
    ]);
  });
});

describe("the formatter", () => {
  test("lays statements out in their columns, and keeps labels, remarks and comments", () => {
    const text = `* Disk\n\ncu1 cntlunit cunumbr=100,path=(01,02),unitadd=((00,64)),${"".padEnd(15)}X00000010\n               link=(c0,c1),unit=3990   Room 2\n`;
    expect(formatDeck(text).split("\n")).toEqual([
      "* Disk",
      "",
      marked("cu1      CNTLUNIT CUNUMBR=100,PATH=(01,02),UNITADD=((00,64)),"),
      "               LINK=(C0,C1),UNIT=3990  Room 2",
      "",
    ]);
  });

  test("changes neither a formatted deck nor the meaning of any", () => {
    const text = `${deck(`ID MSG1='${"a b, ".repeat(12)}''',MSG2='${" ".repeat(60)}x'`, CONSOLES)}${"*".repeat(80)}\n`;
    for (const original of [SITE, numbered.join("\n"), text]) {
      const formatted = formatDeck(original);
      expect(formatDeck(formatted)).toBe(formatted);
      expect(readDeck(formatted)).toEqual(readDeck(original));
    }
    expect(formatDeck(numbered.join("\n"))).toBe(SITE);
  });

  test("refuses a deck whose syntax is in doubt", () => {
    expect(() => formatDeck(deck("CHPID PATH=(01,TYPE=CNC"))).toThrow(/GB106E/);
  });
});

test("any damage gives diagnostics that point into the deck, and a tree that holds every card", () => {
  const damage = fc.tuple(
    fc.nat(),
    fc.nat(6),
    fc.constantFrom("", ..."(),='* X0\n", "CSS(", "((((((((((", "__proto__"),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(SITE, deck(CONSOLES)),
      fc.array(damage, { maxLength: 6 }),
      fc.boolean(),
      (clean, changes, lenient) => {
        const text = changes.reduce(
          (sofar, [at, length, put]) =>
            sofar.slice(0, at % sofar.length) + put + sofar.slice((at % sofar.length) + length),
          clean,
        );
        const { cards, diagnostics } = checkDeck(text, { lenient });
        expect(parseDeck(text, { lenient }).items.flatMap((item) => item.cards)).toEqual(cards);
        expect(cards.join("\n").trimEnd()).toBe(text.trimEnd());
        expect(
          diagnostics.filter(
            ({ line, column }) => !(line >= 1 && line <= cards.length && column >= 1),
          ),
        ).toEqual([]);
      },
    ),
    { seed: 13, numRuns: 200 },
  );
});

test("what is too large to be a deck is refused at once", () => {
  expect(() => checkDeck("A".repeat(5000))).toThrow(/line 1 has more than 4,096/);
  expect(() => checkDeck("*\n".repeat(400_001))).toThrow(/more than 400,000 cards/);
});

test("a deck copied with a terminal's colours is refused by name", () => {
  expect(() => checkDeck(SITE.replace("CHPID", "\x1b[1mCHPID\x1b[0m"))).toThrow(
    /line 11 .* colour codes/,
  );
});
