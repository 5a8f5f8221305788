import { expect, test } from "vitest";
import { start, styleAt } from "./start.ts";

const list = (control = "", fields = "") => `
  R ROW SFL
  ?33 SFLNXTCHG
  OPT 1 B 3 2 VALUES(' ' '1' '2')
  ?33 DSPATR(RI)
  N 4Y0 O 3 4 EDTCDE(Z)
  ${fields}
  R LIST SFLCTL(ROW) SFLSIZ(4) SFLPAG(3) CA03(03)
  ?N30 SFLDSP SFLDSPCTL
  ?30 SFLCLR
  ${control}
  1 2 'List'`;
const load = (count: number) =>
  `dcl-s rrn int(5); for rrn = 1 to ${count}; n = rrn * 10; write row; endfor;`;
const SFILE = "sfile(row:rrn)";
const page = (user) => user.lines.slice(2, 6).map((line) => line.trim().replace(/ +/g, " "));

test("the system pages, and keeps what was typed on each page for READC", async () => {
  const { user, seen } = await start(
    list("?31 SFLEND(*MORE)"),
    `${load(7)} *in31 = *on; exfmt list;
     readc row; dow not %eof; dsply (%char(rrn) + ' ' + opt + ' ' + %char(n)); readc row; enddo;`,
    SFILE,
  );
  expect(page(user)).toEqual(["10", "20", "30", "More..."]);
  expect(user.lines[5]).toHaveLength(79);
  await user.fill(["OPT", 2], "9").press("PageDown");
  expect(user.screen.message?.text).toMatch(/not valid/);
  await user.fill(["OPT", 2], "1").press("PageDown");
  await user.press("PageDown");
  expect(page(user)).toEqual(["70", "", "", "Bottom"]);
  await user.fill(["OPT", 7], "2").press("PageDown");
  expect(user.screen.message?.text).toMatch(/past the first or last/);
  await user.press("PageUp");
  await user.press("PageUp");
  expect(page(user)[1]).toBe("1 20");
  await user.press("Enter");
  expect(seen).toEqual(["2 1 20", "7 2 70"]);
});

test("PAGEDOWN reaches the program only at the end, and SFLRCDNBR picks the page", async () => {
  const { user, seen } = await start(
    list("PAGEDOWN(25) SFLCSRRRN(&AT)\n?31 SFLEND\nSHOW 4S0 H SFLRCDNBR(CURSOR)\nAT 5S0 H"),
    `dcl-ds info; top int(5) pos(378); count int(5) pos(380); end-ds;
     ${load(6)} show = 1; exfmt list; dsply (*in25 + %char(top) + %char(count));
     rrn = 7; n = 70; write row; rrn = 8; n = 80; write row; show = 8; *in31 = *on; exfmt list; dsply (*in25 + %char(at));`,
    `${SFILE} infds(info)`,
  );
  await user.press("PageDown");
  expect([page(user)[2], seen]).toEqual(["60 +", []]);
  await user.press("PageDown");
  expect([page(user), user.cursor]).toEqual([["70", "80", "", ""], { row: 4, column: 2 }]);
  await user.press("Enter");
  expect(seen).toEqual(["146", "08"]);
});

test("SFLNXTCHG makes READC find a record again, and an attention key drops typing", async () => {
  const { user, seen } = await start(
    list(),
    `${load(3)} dou *in03; exfmt list; readc row;
       dow not %eof; dsply %char(rrn); *in33 = opt = '1'; update row; readc row; enddo;
     enddo; chain 3 row; dsply ('[' + opt + ']');`,
    SFILE,
  );
  await user.fill(["OPT", 1], "1").fill(["OPT", 2], "2").press("Enter");
  expect([3, 4].map((row) => styleAt(user, row, 2))).toEqual([
    "green reverse underline",
    "green underline",
  ]);
  await user.fill(["OPT", 3], "2").press("F3");
  expect(seen).toEqual(["1", "2", "1", "[ ]"]);
});

test("SFLDROP shows one line of each record, until its key unfolds them", async () => {
  const { user, seen } = await start(
    list("SFLDROP(CF11) SFLMODE(&MODE)\nMODE 1 H", "4 9 'more'"),
    `${load(7)} exfmt list; dsply mode;`,
    SFILE,
  );
  expect(page(user)).toEqual(["10", "20", "30", "40"]);
  await user.press("F11");
  expect(page(user)).toEqual(["10", "more", "20", "more"]);
  await user.press("Enter");
  expect(seen).toEqual(["0"]);
});

test("SFLINZ gives empty records to type in, and SFLLIN sets records side by side", async () => {
  const { user, seen } = await start(
    `R ROW SFL
     QTY 3Y0 B 3 50
     R LIST SFLCTL(ROW) SFLSIZ(9) SFLPAG(4) SFLLIN(20)
     SFLDSP SFLDSPCTL SFLINZ`,
    "dcl-s rrn int(5); exfmt list; readc row; dsply (%char(rrn) + ' ' + %char(qty));",
    SFILE,
  );
  expect(
    user.screen.fields.map(({ recordNumber, row, column }) => [recordNumber, row, column]),
  ).toEqual([
    [1, 3, 50],
    [3, 3, 73],
    [2, 4, 50],
    [4, 4, 73],
  ]);
  await user.fill(["QTY", 3], "7").press("Enter");
  expect(seen).toEqual(["3 7"]);
});

test("a message subfile shows the program's queue, and pages by itself", async () => {
  const { user } = await start(
    `R MAIN OVERLAY
     1 2 'Main'
     R MESSAGE SFL SFLMSGRCD(24)
     KEY - H SFLMSGKEY
     QUEUE - H SFLPGMQ
     R MESSAGES SFLCTL(MESSAGE) SFLSIZ(2) SFLPAG(1)
     SFLDSP SFLDSPCTL SFLINZ
     ?N99 SFLEND
     QUEUE - H SFLPGMQ`,
    `queue = '*'; write messages; exfmt main;
     snd-msg 'First' %target(*self); snd-msg 'Second' %target(*self); write messages; exfmt main;`,
  );
  expect(user.text).toBe(" Main");
  await user.press("Enter");
  expect(user.lines[23]).toMatch(/^ First +\+$/);
  await user.moveTo({ row: 24, column: 2 }).press("PageDown");
  expect(user.lines[23]).toBe(" Second");
});

test("a message subfile can be written record by record, by message key", async () => {
  const { user } = await start(
    `R MESSAGE SFL SFLMSGRCD(23)
     KEY - H SFLMSGKEY
     QUEUE - H SFLPGMQ
     R MESSAGES SFLCTL(MESSAGE) SFLSIZ(3) SFLPAG(2)
     SFLDSP SFLDSPCTL`,
    `dcl-pr send extpgm('QMHSNDPM');
       *n char(7) const; *n char(20) const; *n char(4) const; *n int(10) const; *n char(10) const;
       *n char(10) const; *n int(10) const; *n char(4); *n int(20) const;
     end-pr;
     dcl-s rrn int(5) inz(1);
     queue = 'MAIN'; write message;
     send('': '': 'Sent': 4: '*INFO': '*': 0: key: 0); rrn = 2; write message; exfmt messages;`,
    "sfile(message:rrn)",
  );
  expect(user.lines.slice(22)).toEqual(["", " Sent"]);
});

test("only a subfile whose SFLSIZ is fixed at its SFLPAG cannot grow", async () => {
  const sized = (size: string) => `${list().replace("SFLSIZ(4)", `SFLSIZ(${size})`)}\nSIZE 5S0 P`;
  const code =
    "dcl-s rrn int(5); size = 3; *in30 = *on; write list; for rrn = 1 to 4; write row; dsply %eof; endfor;";
  expect((await start(sized("&SIZE"), code, SFILE)).seen).toEqual(["0", "0", "0", "0"]);
  await expect(start(sized("3"), code, SFILE)).rejects.toThrow("numbered from 1 to 3, not 4");
});

test("SFLCLR wins over SFLDSP", async () => {
  const { user } = await start(list("?31 SFLCLR"), `${load(2)} *in31 = *on; exfmt list;`, SFILE);
  expect(user.text).toBe(" List");
});

test("SFLMSG shows its message", async () => {
  const { user } = await start(
    list("?35 SFLMSG('Pick one' 35)"),
    `${load(1)} *in35 = *on; exfmt list;`,
    SFILE,
  );
  expect(user.lines[23]).toBe(" Pick one");
});

test.each([
  ["dcl-s rrn int(5); exfmt list;", "the subfile ROW is empty"],
  [`${load(1)} *in30 = *on; write list; *in30 = *off; exfmt list;`, "the subfile ROW is empty"],
  [`${load(1)} rrn = 1; write row;`, "already has a record 1"],
  ["dcl-s rrn int(5); write row;", "numbered from 1 to 9999, not 0"],
  [`${load(2)} show = 3; exfmt list;`, "SFLRCDNBR field SHOW is 3"],
  ["dcl-s rrn int(5); read list;", "has not been written"],
])("%s fails", async (code, message) => {
  await expect(start(list("SHOW 4S0 H SFLRCDNBR"), code, SFILE)).rejects.toThrow(message);
});
