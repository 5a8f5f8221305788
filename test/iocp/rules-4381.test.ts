// Message ids and recoveries are those of GC24-3964, chapter "IOCP Messages".
import { describe, expect, test } from "vitest";
import { checkDeck, createReport } from "../../sdk/iocp/index.ts";
import { CONSOLES, deck, hex, marked, times } from "./decks.ts";

const PATHS = "CHPID PATH=((01,1),(02,2),(03,3),(04,4),(06,6)),TYPE=BL";
const unit = (number, paths, addresses = "10", more = "SHARED=N") =>
  `CNTLUNIT CUNUMBR=${number},PATH=(${paths}),UNITADD=(${addresses}),UNIT=3880,${more}`;
const device = (address, units, more = "") =>
  `IODEVICE ADDRESS=${address},CUNUMBR=(${units}),UNIT=3350${more}`;
const BYTE = "CHPID PATH=((05,5)),TYPE=BY";

/** Codes other than 607W, and each surviving device but the consoles as "number unit>path". */
function run(text, options = {}) {
  const checked = checkDeck(text, { profile: "4381", ...options });
  const rows = createReport(checked.configuration, "devices").rows.filter(
    (row) => row[3] !== "0F0",
  );
  const codes = checked.diagnostics.map(({ code }) => code).filter((code) => code !== "607W");
  return {
    ...checked,
    codes: codes.sort().join(" "),
    devices: rows.map((row) => `${row[0]} ${row[3]}>${row[4]}`).join(", "),
  };
}

const U1 = unit(1, "01");
const D1 = device("110", 1);
const ONE = "0110 001>01";

describe("each rule drops what the manual says, and no more", () => {
  test.each([
    ["", [U1, D1], ONE],
    ["300E", [U1, D1, "CHANEL ADDRESS=1"], ONE],
    ["", [U1, `${D1},FEATURE=(SHARED),OFFLINE=YES`, "SCHEDULR HARDCPY=X", "UNITNAME NAME=A"], ONE],
    ["305E", [U1, `${D1},COLOUR=RED`], ONE],
    ["314E", [U1, D1, "IODEVICE"], ONE],
    ["405E", [U1, D1, `${unit(2, "02")},COLOUR=RED`], ONE],
    ["405E", [`${U1},PROTOCL=Q`, D1], ONE],
    ["405E", [U1, D1, device("111", "***")], ONE],
    ["405E", [U1, D1, device("(111,2)", 1, ",UNITADD=11")], ONE],
    ["405E", [U1, D1, "CHPID PATH=((07,7)),TYPE=BY"], ONE],
    ["405E", [U1, D1, "CHPID PATH=((10,0,1)),TYPE=BL"], ONE],
    ["405E", [U1, D1, "ID MSG2='B',MSG1='A'"], ONE],
    ["406W", [U1, `${D1},PATH=01`], ONE],
    ["407E", [U1, D1, device("110", 1)], ONE],
    ["408E", [U1, D1, unit(2, "02", "(20,4),(22,4)")], ONE],
    ["409E", [U1, D1, BYTE, "CHPID PATH=((15,5)),TYPE=BL"], ONE],
    ["415E", [U1, D1, "CNTLUNIT CUNUMBR=2,PATH=02,UNITADD=10,UNIT=3880"], ONE],
    ["419E", [unit(1, "00", "F0"), device("0F0", 1)], ""],
    ["421W", [U1, `${D1},TIMEOUT=YES`], ONE],
    ["", [U1, `${D1},TIMEOUT=NO`], ONE],
    ["422E", [unit(1, "01", "FE,2"), device("(1FE,4)", 1)], "01FE 001>01, 01FF 001>01"],
    ["423E", [U1, `${D1},DEVNUMBR=2000,UNITADD=11`], "2000 001>01"],
    ["424E", [U1, `${D1},ADDRESS=210`], ONE],
    ["405E 424E", [U1, "IODEVICE ADDRESS=XYZ,ADDRESS=110,CUNUMBR=1,UNIT=3350"], ONE],
    ["425E", [U1, device("110", "1,1")], ONE],
    [
      "426W",
      [unit(1, "01", "10,2"), device("(110,2)", 1, ",DEVNUMBR=FFFF")],
      "0000 001>01, FFFF 001>01",
    ],
    ["427E", [U1, device("110", "1,0002,3")], ONE],
    ["428W", [U1, device("(110,1)X", 1)], ONE],
    ["430I", [`${U1},PATH=02`, D1], ONE],
    ["431I", ["CNTLUNIT CUNUMBR=1,PATH=(01)X,UNITADD=10,UNIT=3880,SHARED=N", D1], ONE],
    ["432E", [U1, unit(1, "02"), D1], ONE],
    ["434E", [U1, D1, unit(2, "02", "F8,16")], ONE],
    ["550E", [U1, `${D1},MODEL=`], ONE],
    ["551W", [U1, `${D1},MODEL`], ONE],
    ["552E", [U1, `${D1},MODEL=(1`], ONE],
    ["552E", [U1, D1, "ID MSG1='OPEN"], ONE],
    ["553E", [U1, `${D1},MODEL=1)`], ONE],
    ["554E", [U1, "IODEVICE MODEL=(1,ADDRESS=110,CUNUMBR=1,UNIT=3350"], ONE],
    ["556E", [U1, `${D1},,MODEL=1`], ONE],
    ["557W", [U1, `${D1},DEVNUMBRS=2000`], "2000 001>01"],
    ["558W", [U1, `${D1},`], ONE],
    ["561W", [U1, `${D1},MODEL=1,TIMEOUT=NO,STADET=N,AP=1,GCU=1,PCU=1,TCU=1,DEVNUMBR=2000`], ONE],
    ["602E", [U1, D1, "CHPID PATH=((01,7)),TYPE=BL"], ONE],
    ["603E", [U1, D1, unit(2, "00", "20", "SHARED=N,PROTOCL=S")], ONE],
    ["604E", [U1, D1, BYTE, unit(2, "00,05", "20")], ONE],
    ["605E", [U1, D1, unit(2, "00,02", "20")], ONE],
    ["610E", [unit(1, "01,77"), D1], ONE],
    ["610E 632E", [unit(1, "77"), D1], ""],
    ["621E", [U1, device("(110,2)", 1)], ONE],
    ["622E", [U1, unit(2, "02,03,04,06"), device("110", "1,2")], ONE],
    ["624E", [U1, unit(2, "02", "10", "SHARED=N,PROTOCL=S"), device("110", "1,2")], ONE],
    ["625E", [unit(1, "01", "10,8"), D1], ONE],
    [
      "628E",
      [unit(1, "01", "10,2"), D1, unit(2, "02", "11"), device("211", 2)],
      `${ONE}, 0211 002>02`,
    ],
    ["629E", [U1, unit(2, "02", "10", "SHARED=Y"), device("110", "1,2")], ONE],
    ["630E", [U1, D1, "CHPID PATH=((21,1)),TYPE=BL", unit(2, "02,21"), device("210", 2)], ONE],
    ["632E", [U1, device("110", "9,1")], ONE],
    ["633W", [U1, D1, unit(2, "02")], ONE],
    ["636E 638E", [U1, unit(2, "00"), device("110", "1,2")], ONE],
    ["637E 638E", [U1, unit(2, "00"), device("110", "2,1")], "0110 002>00"],
    ["637E", [BYTE, unit(1, "05"), unit(2, "00"), device("110", "2,1")], "0110 002>00"],
    ["641E", [unit(1, "00", "F4"), device("0F4", 1)], ""],
  ])("%s: %j", (codes, statements, devices) => {
    expect(run(deck(CONSOLES, PATHS, statements))).toMatchObject({ codes, devices, savable: true });
  });

  const consoleUnit = (addresses, shared = "N") => unit(9, "00", addresses, `SHARED=${shared}`);
  test.each([
    ["634W 635W", [], ONE, true],
    ["635W", [consoleUnit("FF"), device("0FF", 9)], `00FF 009>00, ${ONE}`, true],
    ["634W 635W 639E", [consoleUnit("F2", "Y"), device("0F2", 9)], ONE, true],
    [
      "635W 640E",
      [consoleUnit("(FF),(20)"), device("0FF", 9), device("020", 9)],
      `00FF 009>00, ${ONE}`,
      true,
    ],
    [
      "634W 635W 642E",
      [consoleUnit("(F2),(20)"), device("020", 9), device("0F2", 9)],
      `0020 009>00, ${ONE}`,
      true,
    ],
    ["643S", [consoleUnit("F2"), device("0F2", 9)], `00F2 009>00, ${ONE}`, false],
  ])("consoles, %s", (codes, statements, devices, savable) => {
    expect(run(deck(CONSOLES[0], PATHS, U1, D1, statements))).toMatchObject({
      codes,
      devices,
      savable,
    });
  });
});

test("an unused path is 607W", () => {
  expect(checkDeck(deck(CONSOLES, "CHPID PATH=((01,1)),TYPE=BL")).diagnostics).toMatchObject([
    { code: "607W", severity: "warning", line: 5, subject: "path:0.01" },
  ]);
});

test("faults of continuation", () => {
  const start = deck(CONSOLES, PATHS, U1);
  expect(run(`${start}${marked(` ${D1}`)}\n ID MSG1='READ'\n`)).toMatchObject({
    codes: "562E",
    devices: ONE,
  });
  expect(run(`${start}${marked(` ${D1},`)}\n`).codes).toBe("555E 558W");
  expect(run(`${start}${marked(` ${D1},`, "\0")}\n  DEVNUMBR=2000\n`)).toMatchObject({
    codes: "",
    devices: "2000 001>01",
  });
  const long = [
    marked(` ${D1},FEATURE=(A,`),
    ...times(11, () => marked("  B,")),
    "  C)",
    " ID MSG1='READ'",
  ];
  expect(run(start + long.join("\n"))).toMatchObject({ codes: "552E 559E", devices: ONE });
  const wide = [
    marked(` ${D1},`),
    ...times(9, (index) => marked(` ${index ? "" : "AP="}`.padEnd(71, "A"))),
    " AAA",
  ].join("\n");
  expect(run(start + wide).codes).toBe("");
  const widest = [" IODEVICE AP=".padEnd(71, "A"), ...times(10, () => " ".padEnd(71, "A"))].join(
    "X\n",
  );
  expect(run(`${start}${widest}\n`).codes).toContain("560E");
});

test("the 257th control unit and the 2049th device are refused", () => {
  const units = run(
    deck(
      CONSOLES,
      PATHS,
      times(256, (index) => unit(hex(0x100 + index, 3), "01")),
    ),
  );
  expect([units.codes.match(/433E/g), units.counts.controlUnits]).toEqual([["433E"], 256]);
  const full = times(8, (index) => [
    `CHPID PATH=((1${index},${index + 1})),TYPE=BL`,
    unit(index + 1, `1${index}`, "00,256"),
    device(`(${index + 1}00,256)`, index + 1),
  ]);
  const devices = run(deck(CONSOLES, full.flat()), { ignore: ["628E"] });
  expect([devices.codes, devices.counts.devices]).toEqual(["443E", 2048]);
});

test("the limits on logical control units come from the tables", () => {
  const limits4381 = { logicalControlUnits: 1, devicesPerLogicalControlUnit: 2 };
  expect(run(deck(CONSOLES, PATHS, U1, D1), { tables: { limits4381 } })).toMatchObject({
    codes: "701T 702T",
    savable: false,
  });
});

test("model groups differ in channels and in STADET", () => {
  const text = deck(CONSOLES, "CHPID PATH=((09,9),(19,1,1)),TYPE=BL");
  const paths = (modelGroup) =>
    run(text, { modelGroup }).configuration.processors[0].paths.map(({ id }) => id);
  expect([paths("2"), paths("14"), paths("92e")]).toEqual([
    ["00", "09"],
    ["00", "19"],
    ["00", "09", "19"],
  ]);
  const status = (modelGroup) =>
    run(deck(CONSOLES), { modelGroup }).configuration.processors[0].devices[0].statusDetection;
  expect([status("12"), status("13"), status("21")]).toEqual([undefined, true, false]);
  expect(run(deck(CONSOLES, PATHS, U1, `${D1},STADET=Y`), { modelGroup: "12" }).codes).toBe("405E");
  expect(() => run(text, { modelGroup: "7" })).toThrow(expect.objectContaining({ code: "018E" }));
  expect(run(deck(CONSOLES), { installedModelGroup: "13" })).toMatchObject({
    codes: "019E",
    savable: false,
  });
});

test.each([
  [CONSOLES, "301I 499I 500R"],
  [[...CONSOLES, PATHS], "301I 500R"],
  [[...CONSOLES, "IODEVICE"], "301I 501R"],
  [CONSOLES.slice(0, 3), "301I 504T 480S"],
  [[PATHS], "301I 480S"],
])("the closing messages, %#", (statements, codes) => {
  expect(
    run(deck(statements))
      .outcome.map(({ code }) => code)
      .join(" "),
  ).toBe(codes);
});

test("a deck with nothing valid is 502T", () => {
  expect(run(deck(PATHS)).codes).toBe("502T 634W 635W");
});

test("paths are tried as listed, and then by channel set", () => {
  const paths = "CHPID PATH=((01,1,0),(03,3,0),(12,2,1),(14,4,1)),TYPE=BL";
  const { devices } = run(
    deck(device("110", "2,1"), unit(1, "12,01"), unit(2, "14,03"), paths, CONSOLES),
  );
  expect(devices).toBe("0110 002>03, 0110 001>01, 0110 002>14, 0110 001>12");
});

test.each(["10", "(10)", "((10))", "(10,1)", "((10,1))"])("UNITADD=%s", (spelling) => {
  const { configuration } = run(
    deck(PATHS, `CNTLUNIT CUNUMBR=1,PATH=01,UNIT=3880,SHARED=N,UNITADD=${spelling}`),
  );
  expect(configuration.processors[0].controlUnits[0].addresses).toEqual([
    { first: "10", count: 1 },
  ]);
});

test.each([
  ["ADDRESS=(1C4)", "01C4", "C4"],
  ["ADDRESS=(1C4,1),DEVNUMBR=B00", "0B00", "C4"],
  ["ADDRESS=2E0,UNITADD=(C4)", "02E0", "C4"],
])("%s gives device %s at unit address %s", (operands, number, unitAddress) => {
  const { configuration } = run(
    deck(PATHS, unit(1, "01", "C4"), `IODEVICE ${operands},CUNUMBR=1,UNIT=3350`),
  );
  expect(configuration.processors[0].devices).toMatchObject([{ number, unitAddress }]);
});

test("the last ID text wins, and both kinds of quote give an apostrophe", () => {
  const { configuration } = run(deck("ID MSG1='OLD',MSG2='O''NE'", `ID MSG1='T"WO'`));
  expect(configuration.processors[0].identification).toEqual({ MSG1: "'T''WO'", MSG2: "'O''NE'" });
});
