// How long a screen takes to answer, from the key to the next screen as a face would draw it, and
// how fast a described printer file prints.
import { createSystem, spooledPdf } from "../../dist/index.js";
import { ScreenDriver } from "../../dist/screens.js";
import { race, report } from "./measure.js";

const TARGET = { unit: "ms", atMost: 20 };
const PRESSES = 200;

const sources = {
  "stock.pf": `
     A          R ITEM
     A            ID             7P 0
     A            NAME          30A
     A            PRICE          9P 2       EDTCDE(J)
     A          K ID`,
  "list.dspf": `
     A                                      REF(STOCK)
     A          R ROW                       SFL
     A            OPTION         1A  B  4  2VALUES(' ' '2')
     A            ID        R        O  4  5EDTCDE(Z)
     A            NAME      R        B  4 14
     A            PRICE     R        B  4 46
     A          R PAGE                      SFLCTL(ROW)
     A                                      SFLSIZ(19) SFLPAG(18)
     A N30                                  SFLDSP SFLDSPCTL
     A  30                                  SFLCLR
     A N30                                  SFLEND(*MORE)
     A                                      CF05(05) CF06(06)
     A                                  1  2DATE EDTCDE(Y)
     A                                  1 30'Stock' DSPATR(HI)`,
  "browse.rpgle": `**free
dcl-f stock keyed;
dcl-f list workstn sfile(row: rrn);
dcl-s rrn int(5);
dow *on;
  if *in05 or *in06 or rrn = 0;
    *in30 = *on;
    write page;
    *in30 = *off;
    setll *loval stock;
    for rrn = 1 to 18 + 9981 * %int(*in06);
      read stock;
      write row;
    endfor;
  endif;
  exfmt page;
  readc row;
enddo;
return;`,
  "report.prtf": `
     A                                      REF(STOCK)
     A          R HEAD                      SKIPB(1) SPACEA(2)
     A                                    60PAGNBR EDTCDE(Z)
     A          R LINE                      SPACEA(1)
     A            ID        R              1EDTCDE(Z)
     A            NAME      R             +2
     A            PRICE     R             +2`,
  "print.rpgle": `**free
dcl-f stock keyed;
dcl-f report printer oflind(*in90);
write head;
read stock;
dow not %eof;
  if *in90;
    write head;
    *in90 = *off;
  endif;
  write line;
  read stock;
enddo;
*inlr = *on;`,
};

async function answers(name, user, act, count, target) {
  const times = [];
  const before = process.cpuUsage();
  for (let index = 0; index < count; index++) {
    const start = performance.now();
    await act(index);
    if (user.lines.length === 0 || user.screen.message) throw new Error(`${name} failed`);
    times.push(performance.now() - start);
  }
  times.sort((a, b) => a - b);
  const used = process.cpuUsage(before);
  const mean = (used.user + used.system) / 1000 / count;
  const slow = times[Math.floor(count * 0.95)];
  const detail = `median of ${count}; 95th percentile ${slow.toFixed(1)}; processor time ${mean.toFixed(1)}`;
  report(name, times[count >> 1], { ...target, detail });
}

export default async function run() {
  const system = await createSystem({ sources });
  const rows = Array.from({ length: 10_000 }, (_, id) => ({
    id,
    name: `ITEM ${id}`,
    price: `${id}.25`,
  }));
  await system.file("STOCK").insert(rows);
  const user = await ScreenDriver.start(system, "BROWSE");
  const type = (index) => user.fill(["PRICE", 3], String(index)).press("Enter");
  await answers("type in a subfile, Enter, READC", user, type, PRESSES, TARGET);
  await answers(
    "load a page of 18 records from a keyed file",
    user,
    () => user.press("F5"),
    PRESSES,
    TARGET,
  );
  await answers("load a subfile of 9,999 records", user, () => user.press("F6"), 5, { unit: "ms" });
  await answers("page through those 9,999", user, () => user.press("PageDown"), PRESSES, TARGET);
  await user.close();

  const [file] = (await system.call("PRINT")).spooled;
  const times = await race({ print: () => system.call("PRINT"), pdf: () => spooledPdf(file) }, 3);
  report("print a described file", rows.length / (times.print / 1000), { unit: "lines/s" });
  report("write it as PDF", file.pages.length / (times.pdf / 1000), { unit: "pages/s" });
}
