// Random pairs of valid configurations. Each comes as a deck and, made apart from that deck, as a
// list of facts such as "cu 0001 path 02 C1".
import fc from "fast-check";
import { deck, hex, times } from "./decks.ts";

const NAMES = ["A", "B", "C"];
const some = fc.subarray(NAMES, { minLength: 1 });
const path = fc.record({
  present: fc.nat(4),
  switch: fc.constantFrom("01", "01", "02"),
  access: fc.subarray(NAMES),
  others: some,
});
const string = fc.record({
  first: fc.nat(2),
  count: fc.nat(4),
  block: fc.nat(1),
  candidates: fc.option(some, { freq: 2 }),
  twin: fc.boolean(),
});
const unit = fc.record({
  paths: fc.subarray([0, 1, 2, 3]),
  link: fc.constantFrom("C0", "C0", "C1"),
  size: fc.constantFrom(8, 8, 16),
  string,
});
const site = fc.record({
  last: fc.constantFrom("C", "C", "*"),
  paths: fc.tuple(path, path, path, path),
  units: fc.tuple(unit, unit, unit),
});

/** The second of a pair takes most of its fields from the first. */
function blend(first, second, keep) {
  if (
    typeof first !== "object" ||
    first === null ||
    second === null ||
    (Array.isArray(first) && typeof first[0] !== "object")
  )
    return keep.next().value ? first : second;
  if (Array.isArray(first)) return first.map((item, index) => blend(item, second[index], keep));
  return Object.fromEntries(
    Object.keys(first).map((key) => [key, blend(first[key], second[key], keep)]),
  );
}

export const pairs = fc
  .tuple(site, site, fc.array(fc.nat(4), { minLength: 60, maxLength: 60 }))
  .map(([first, second, keep]) => [first, blend(first, second, keep.values())].map(realise));

function realise({ last, paths, units }) {
  const known = (names) => names.filter((name) => name !== "C" || last === "C");
  const statements = ["ID SYSTEM=(2097,1)", `RESOURCE PART=((CSS(0),(A,1),(B,2),(${last},3)))`];
  const facts = known(NAMES).map((name) => `lpar ${name}`);
  const present = paths.map((each) => each.present > 0 && known(each.others).length > 0);
  for (const [index, each] of paths.entries()) {
    if (!present[index]) continue;
    const [id, access, candidates] = [
      hex(index, 2),
      known(each.access),
      known([...new Set([...each.access, ...each.others])]),
    ];
    statements.push(
      `CHPID PATH=(CSS(0),${id}),TYPE=FC,PCHID=1${id},SHARED,SWITCH=${each.switch},PART=((${access.join() || 0}),(${candidates}))`,
    );
    facts.push(
      `chpid ${id}`,
      `chpid ${id} switch ${each.switch}`,
      ...candidates.map((name) => `chpid ${id} ACC ${name}`),
      ...access.map((name) => `chpid ${id} INIT ${name}`),
    );
  }
  const defined = [];
  for (const [index, { paths: wanted, link, size, string }] of units.entries()) {
    const [number, ids] = [
      hex(index + 1, 4),
      wanted.filter((each) => present[each]).map((each) => hex(each, 2)),
    ];
    if (ids.length === 0) continue;
    statements.push(
      `CNTLUNIT CUNUMBR=${number},PATH=(${ids}),LINK=(${ids.map(() => link)}),CUADD=${index},UNIT=2107,UNITADD=((00,32),(40,${size}))`,
    );
    facts.push(
      `cu ${number}`,
      `cu ${number} size ${size}`,
      ...ids.map((id) => `cu ${number} path ${id} ${link}`),
    );
    const owners = [
      ...(string.twin
        ? defined.slice(-1).filter((other) => other.ids.length + ids.length <= 8)
        : []
      ).map((other) => other.number),
      number,
    ];
    defined.push({ number, ids });
    const [address, candidates] = [
      index * 8 + string.first,
      string.candidates && known(string.candidates),
    ];
    if (string.count === 0) continue;
    const first = (string.block + 1) * 256 + address;
    statements.push(
      `IODEVICE ADDRESS=(${hex(first, 4)},${string.count}),CUNUMBR=(${owners}),UNIT=3390${candidates ? `,PART=(${candidates.join() || 0})` : ""}`,
    );
    for (const device of times(string.count, (offset) => hex(first + offset, 4))) {
      facts.push(
        `dev ${device}`,
        ...owners.map((owner) => `dev ${device} cu ${owner}`),
        ...(candidates
          ? candidates.map((name) => `dev ${device} ACC ${name}`)
          : [`dev ${device} open`]),
      );
    }
  }
  return { text: deck(statements), facts };
}

/** Runs CP commands on the facts, as a model that shares nothing with the planner. */
export function runCommands(start, commands) {
  const facts = new Set(start);
  const matching = (pattern) => [...facts].filter((fact) => pattern.test(fact));
  const demand = (holds, text) => {
    if (!holds) throw new Error(`CP would refuse: ${text}`);
  };
  for (const { text } of commands) {
    const [verb, noun, name] = text.split(" ");
    const after = (keyword) =>
      new RegExp(` ${keyword}((?: (?!INIT|ACC|PATH|DASD|CSS|CU|ADD|DELETE|SHARED|SWITCH)\\S+)+)`)
        .exec(text.slice(verb.length + noun.length + 1))?.[1]
        .trim()
        .split(" ") ?? [];
    const [low, high = low] = name.split("-").map((digits) => Number.parseInt(digits, 16));
    for (const id of noun === "DEV"
      ? times(high - low + 1, (offset) => hex(low + offset, 4))
      : [name]) {
      const own = `${noun.toLowerCase()} ${id}`;
      demand(facts.has(own) === (verb !== "DEFINE"), text);
      if (verb === "DELETE") {
        const use = { LPAR: `ACC ${id}$`, CHPID: ` path ${id} `, CU: `^dev .* cu ${id}$` }[noun];
        demand(!use || matching(new RegExp(use)).length === 0, text);
        for (const fact of matching(new RegExp(`^${own}( |$)`))) facts.delete(fact);
        continue;
      }
      const [names, paths, units] = [
        after("ACC").filter((each) => each !== "0"),
        after("PATH"),
        noun === "DEV" ? after("CU") : [],
      ];
      demand(
        [
          ...names.map((each) => `lpar ${each}`),
          ...paths.map((each) => `chpid ${each}`),
          ...units.map((each) => `cu ${each}`),
        ].every((fact) => facts.has(fact)),
        text,
      );
      const parts = [
        ...names.map((each) => `ACC ${each}`),
        ...after("INIT").map((each) => `INIT ${each}`),
        ...paths.map((each) => `path ${each} ${after("LINK")[0]}`),
      ];
      if (verb === "DEFINE") {
        parts.push(
          "",
          ...after("SWITCH").map((each) => `switch ${each}`),
          ...units.map((each) => `cu ${each}`),
        );
        if (noun === "CU") parts.push(`size ${text.includes("40-4F") ? 16 : 8}`);
        if (noun === "DEV" && !text.includes(" ACC ")) parts.push("open");
      } else if (facts.delete(`${own} open`))
        for (const fact of matching(/^lpar/)) facts.add(`${own} ACC ${fact.at(-1)}`);
      const removes = / DELETE /.test(text);
      for (const fact of parts.map((part) => `${own} ${part}`.trimEnd())) {
        demand(facts.has(fact) === removes, text);
        facts[removes ? "delete" : "add"](fact);
      }
      demand(noun !== "CU" || matching(new RegExp(`^${own} path`)).length > 0, text);
    }
  }
  return facts;
}

/** A device with no list is the same as one that lists every partition. */
export function settled(facts) {
  const names = [...facts].filter((fact) => fact.startsWith("lpar")).map((fact) => fact.at(-1));
  return [...facts]
    .flatMap((fact) =>
      fact.endsWith(" open") ? names.map((name) => fact.replace("open", `ACC ${name}`)) : fact,
    )
    .sort();
}
