import { describe, expect, test } from "vitest";
import {
  createReport,
  listCards,
  readDeck,
  reportCsv,
  reportPages,
  reportText,
} from "../../sdk/iocp/index.ts";
import { CONSOLES, deck, example } from "./decks.ts";

const lines = (configuration, name) =>
  createReport(configuration, name).rows.map((row) => row.join("|"));

describe("4381", () => {
  // Control unit 002 is in two logical control units. Device 0300 is dropped, so it takes no number.
  const configuration = readDeck(
    deck(
      "CHPID PATH=((12,2,1),(01,1)),TYPE=BL",
      "CNTLUNIT CUNUMBR=002,PATH=12,SHARED=Y,PROTOCL=S,UNIT=3880,UNITADD=(40,2)",
      "CNTLUNIT CUNUMBR=001,PATH=01,SHARED=Y,PROTOCL=S,UNIT=3880A,UNITADD=40",
      "IODEVICE ADDRESS=300,CUNUMBR=999,UNIT=3380",
      "IODEVICE ADDRESS=140,CUNUMBR=(002,001),UNIT=3380E,MODEL=4",
      "IODEVICE ADDRESS=999,UNITADD=41,CUNUMBR=002,UNIT=3380",
      CONSOLES,
    ),
  );

  test("CHPID summary", () => {
    expect(lines(configuration, "chpids")).toEqual(["00|0|0|BYTE", "01|0|1|BLOCK", "12|1|2|BLOCK"]);
  });

  test("devices", () => {
    expect(lines(configuration, "devices").slice(2)).toEqual([
      "00FF|FF|005|0F0|00|2|3278||NO|DCI|002|NO",
      "0140|40|001|001|01|1|3380|4|NO|STREAM|000|YES",
      "0140|40|001|002|12|1|3380|4|NO|STREAM|000|YES",
      "0999|41|002|002|12|1|3380||NO|STREAM|001|YES",
    ]);
  });

  test("CHPID configuration, with repeats blanked in print", () => {
    expect(lines(configuration, "paths").slice(3)).toEqual([
      "01|BLOCK|001|3880|1|002|STREAM|000|40|0140|3380",
      "12|BLOCK|002|3880|1|001|STREAM|000|40|0140|3380",
      "12|BLOCK|002|3880|1|001|STREAM|001|41|0999|3380",
    ]);
    expect(reportText(createReport(configuration, "paths"))).toMatch(/\n +001 +41 +0999 +3380\n$/);
  });

  test("logical control units", () => {
    expect(lines(configuration, "lcus").slice(0, 3)).toEqual([
      "000|01 12|002 001|001 002|0140|001",
      "001|12|002|001|0999|002",
      "002|00|0F0|003|00F2|003",
    ]);
  });

  test("pages have a heading, keep to their size, and end in a banner", () => {
    const listing = listCards(example("site").split("\n"));
    const options = {
      length: 40,
      width: 72,
      now: new Date("1986-08-12T09:05:00Z"),
      messages: ["FIRST", "SECOND"],
    };
    const pages = reportPages(listing, options).split("\f");
    expect(pages[1]).toMatch(
      /^IOCP VERSION 001 LEVEL 000 +INPUT RECORDS\nIOCP RUN ON 08-12-86 AT 09.05 +PAGE NUMBER 2\nID1=FIRST\nID2=SECOND\n/,
    );
    expect(pages[0].split("\n")).toHaveLength(41);
    expect(pages.at(-1)).toMatch(/END OF INPUT RECORDS \*\*\*\n$/);
    const all = pages.join("") + reportPages(createReport(configuration, "paths"), options);
    expect(all.split("\n").filter((line) => line.length > 72)).toEqual([]);
    expect(() => reportPages(listing, { length: 39 })).toThrow(
      expect.objectContaining({ code: "003E" }),
    );
    expect(() => reportPages(listing, { width: 80 })).toThrow(
      expect.objectContaining({ code: "012E" }),
    );
  });
});

describe("later processors", () => {
  const site = readDeck(example("site"));

  test.each([
    ["partitions", 5, "0|3|TEST||8|10|447"],
    ["pchids", 11, "108|FC|CHPID 0.42|SHR|61"],
    ["chpids", 11, "0|42|FC|SHR|108|61|PRODA PRODB|TEST|"],
    ["paths", 18, "0.51|FC|62|6211|1100|2107|01|00-FF|1100-11FF"],
    ["control-units", 8, "0A00|3590|00|00-0F|0.42>6120 0.43>6121|16||"],
    [
      "devices",
      11,
      "1100-11BF|192|3390B||00-BF|0|0|1100|40.6110.01 41.6111.01 50.6210.01 51.6211.01|12.............",
    ],
    ["lcus", 8, "0E00|OSA|0.E0|16|0E00-0E0F"],
    ["device-paths", 576 * 4 + 16 * 2 + 63, "0A0F|3590|0F|0|0|0A00|3590|00|43|FC|10C|61|6121"],
    ["unused", 1, "path|0.52|FC|no control unit"],
    ["single-points", 6, "0A00-0A0F|3590|0A00|switch 61|PRODA PRODB TEST"],
    ["switches", 17, "61|6110|PROC1|CU 1000 1100|2107|0.40"],
  ])("%s has %i rows", (name, count, row) => {
    expect(lines(site, name)).toContain(row);
    expect(lines(site, name)).toHaveLength(count);
  });

  test("a partition with only one of a device's paths hangs on it, and unused units are listed", () => {
    const configuration = readDeck(
      deck(
        "RESOURCE PART=(A,B)",
        "CHPID PATH=01,TYPE=CNC,SHARED",
        "CHPID PATH=02,TYPE=CNC,SHARED,PART=((A),(=))",
        "CNTLUNIT CUNUMBR=1,PATH=(01,02),UNIT=3990,UNITADD=((00,2)),CUADD=0",
        "CNTLUNIT CUNUMBR=2,PATH=02,UNIT=3990,UNITADD=((00,2)),CUADD=1",
        "IODEVICE ADDRESS=100,CUNUMBR=1,UNIT=3390",
        "IODEVICE ADDRESS=101,CUNUMBR=1,UNIT=3390,PART=0",
      ),
    );
    expect(lines(configuration, "single-points")).toEqual(["0100|3390|0001|path 01|B"]);
    expect(lines(configuration, "unused")).toEqual([
      "control unit|0002|3990|no device",
      "device|0101|3390|no partition can reach it",
    ]);
  });
});

test("in CSV, users' text stays text", () => {
  const report = {
    title: "",
    columns: ["A"],
    rows: [["=1+1"], ["@SUM"], [" -2"], ['a,"b"'], ["0100"], ["1E10"], ["01-03"], ["64"]],
  };
  expect(reportCsv(report)).toBe(
    `A\r\n'=1+1\r\n'@SUM\r\n' -2\r\n"a,""b"""\r\n0100\r\n1E10\r\n01-03\r\n64\r\n`,
  );
  expect(reportCsv(report, { spreadsheet: true }).split("\r\n").slice(5)).toEqual([
    '"=""0100"""',
    '"=""1E10"""',
    '"=""01-03"""',
    "64",
    "",
  ]);
});
