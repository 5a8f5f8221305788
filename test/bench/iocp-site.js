// A made-up site. At scale 1 it is as large as a real z10's: 2,500 cards, 310 control units and
// 28,000 devices. It has 150 paths, so that ten times as many still fit in one machine.

const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, "0");
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const [PATHS, UNITS, SUBSYSTEMS] = [150, 310, 6];

function punch(statement) {
  const cards = [`         ${statement}`];
  while (cards.at(-1).length > 71) {
    const last = cards.pop();
    cards.push(`${last.slice(0, 71)}*`, " ".repeat(15) + last.slice(71));
  }
  return cards;
}

export function largeSite(scale) {
  const names = (css) => times(14, (index) => `LPAR${css}${hex(index + 1, 1)}X`);
  const used = Math.min(Math.ceil((scale * PATHS) / 256), SUBSYSTEMS);
  const [paths, units] = [Math.ceil((scale * PATHS) / used), Math.ceil((scale * UNITS) / used)];
  const partitions = times(
    used,
    (css) => `(CSS(${css}),${names(css).map((name, index) => `(${name},${hex(index + 1, 1)})`)})`,
  );
  const statements = ["ID MSG1='LARGE',SYSTEM=(3931,1)", `RESOURCE PARTITION=(${partitions})`];
  for (let css = 0; css < used; css++) {
    for (let id = 0; id < paths; id++) {
      statements.push(
        `CHPID PATH=(CSS(${css}),${hex(id, 2)}),SHARED,PARTITION=((${names(css)}),(=)),SWITCH=6${id % 2},PCHID=${hex(css * 256 + id, 3)},TYPE=FC`,
      );
    }
    for (let index = 0; index < units; index++) {
      const [number, box] = [hex(css * 0x1000 + index, 4), index >> 4];
      const chpids = times(4, (each) => hex((box * 4 + each) % paths, 2));
      const links = times(4, (each) => `6${each % 2}${hex(box * 4 + each, 2)}`);
      const first = index * 96;
      statements.push(
        `CNTLUNIT CUNUMBR=${number},PATH=((CSS(${css}),${chpids})),UNITADD=((00,128)),LINK=((CSS(${css}),${links})),CUADD=${hex(index % 16, 1)},UNIT=2107`,
        `IODEVICE ADDRESS=(${hex(first, 4)},064),UNITADD=00,CUNUMBR=(${number}),STADET=Y,PARTITION=((CSS(${css}),${names(css).slice(0, 3)})),UNIT=3390B`,
        `IODEVICE ADDRESS=(${hex(first + 64, 4)},027),UNITADD=40,CUNUMBR=(${number}),STADET=Y,UNIT=3390A`,
      );
    }
  }
  return `${statements.flatMap(punch).join("\n")}\n`;
}
