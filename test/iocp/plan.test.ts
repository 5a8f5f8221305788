import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  applySteps,
  buildProduction,
  createIodf,
  diffConfigurations,
  editIodf,
  exportDeck,
  importDeck,
  planActivation,
  readDeck,
  SimulatedMachine,
  zvmScripts,
} from "../../sdk/iocp/index.ts";
import { CONSOLES, deck, example } from "./decks.ts";
import { pairs, runCommands, settled } from "./random-sites.ts";

const texts = (before, after) =>
  diffConfigurations(readDeck(before), readDeck(after)).changes.map(
    ({ impact, text }) => `${impact}: ${text}`,
  );

describe("for random pairs of configurations", () => {
  test("the CP commands turn the first into the second, and the rollback turns it back from any point", () => {
    const forms = new Set();
    fc.assert(
      fc.property(pairs, fc.nat(), ([first, second], stop) => {
        const { commands, rollbackCommands } = planActivation(
          readDeck(first.text),
          readDeck(second.text),
        );
        expect(settled(runCommands(first.facts, commands))).toEqual(settled(second.facts));
        for (const done of [commands.length, stop % (commands.length + 1)]) {
          const undone = [
            ...commands.slice(0, done),
            ...rollbackCommands.slice(commands.length - done),
          ];
          expect(settled(runCommands(first.facts, undone))).toEqual(settled(first.facts));
        }
        for (const { text } of commands) forms.add(text.split(" ", 2).join(" "));
      }),
      { seed: 13, numRuns: 300 },
    );
    expect(forms.size).toBe(11);
  });

  test("the steps do the same to the model, and each state on the way is a valid deck", () => {
    fc.assert(
      fc.property(pairs, fc.nat(), (pair, stop) => {
        const [before, after] = pair.map(({ text }) => readDeck(text));
        const { steps, rollbackSteps } = planActivation(before, after);
        const run = (from, list) => ({
          ...from,
          processors: [applySteps(from.processors[0], list)],
        });
        expect(diffConfigurations(run(before, steps), after).changes).toEqual([]);
        expect(diffConfigurations(run(run(before, steps), rollbackSteps), before).changes).toEqual(
          [],
        );
        const halfway = run(before, steps.slice(0, stop % (steps.length + 1)));
        expect(diffConfigurations(readDeck(exportDeck(halfway)), halfway).changes).toEqual([]);
      }),
      { seed: 14, numRuns: 80 },
    );
  });
});

describe("the diff", () => {
  const SITE = example("site");

  test("ignores order, spelling and how ranges are cut", () => {
    const paths = ["CHPID PATH=01,TYPE=CNC,PART=(A,B)", "CHPID PATH=02,TYPE=CNC,PART=(A,B)"];
    const first = deck(
      "ID MSG1='MONDAY'",
      paths,
      "CNTLUNIT CUNUMBR=1,PATH=(01,02),UNIT=3990,UNITADD=((00,16))",
      "IODEVICE ADDRESS=(100,16),CUNUMBR=1,UNIT=3390",
    );
    const second = deck(
      paths.toReversed(),
      "CNTLUNIT UNIT=3990,CUNUMBR=0001,PATH=(02,01),UNITADD=((08,8),(00,8))",
      "IODEVICE ADDRESS=(108,008),CUNUMBR=1,UNIT=3390,STADET=Y",
      "IODEVICE ADDRESS=(0100,8),UNITADD=00,CUNUMBR=(1),UNIT=3390",
    );
    expect(texts(first, second)).toEqual([]);
  });

  test.each([
    ["(1000,192)", "(1000,190)", ["dynamic: delete device 10BE-10BF: 3390B on 1000"]],
    [
      "TO BE RETIRED",
      "KEPT",
      [
        "software-only: change control unit 2000: description OLD DISK, TO BE RETIRED -> OLD DISK, KEPT",
      ],
    ],
    ["PCHID=148", "PCHID=14C", ["dynamic: change path 0.52: pchid 148 -> 14C"]],
    ["8561", "3931", ["power-on-reset: change processor PROC1: type 8561 -> 3931"]],
    [",(*,5)", "", ["power-on-reset: delete partition 0.5"]],
    [
      "(VM1,4),(*,5)",
      "(VM1,5),(*,4)",
      [
        "power-on-reset: change partition 0.4: name VM1 -> *",
        "dynamic: change partition VM1: name * -> VM1",
      ],
    ],
  ])("classes %s becoming %s", (from, to, expected) => {
    expect(texts(SITE, SITE.replace(from, to))).toEqual(expected);
  });

  test("a 4381 changes only by a power-on reset", () => {
    const [before, after] = [deck(CONSOLES), deck(CONSOLES, "CHPID PATH=((01,1)),TYPE=BL")];
    expect(texts(before, after)).toEqual(["power-on-reset: add path 0.01: BL DED"]);
    expect(texts(after, exportDeck(readDeck(after)))).toEqual([]);
    expect(() => zvmScripts(planActivation(readDeck(before), readDeck(after)))).toThrow(
      /needs a power-on reset: add path/,
    );
  });
});

const HEAD = "RESOURCE PART=(LIVE,VM)";
const STRING = [
  "CHPID PATH=(1A,2B),SHARED,SWITCH=07,TYPE=CNC",
  "CNTLUNIT CUNUMBR=0900,PATH=(1A,2B),LINK=(D4,D4),UNITADD=((00,32)),UNIT=3990",
  "IODEVICE ADDRESS=(9000,32),CUNUMBR=900,UNIT=3390",
];

describe("z/VM scripts", () => {
  const plan = planActivation(readDeck(deck(HEAD)), readDeck(deck(HEAD, STRING)));

  test("only the published forms count as confirmed", () => {
    expect(plan.commands.slice(1)).toEqual([
      {
        text: "DEFINE CHPID 2B TYPE CNC SWITCH 07 SHARED ACC LIVE VM INIT LIVE VM",
        confirmed: true,
      },
      { text: "DEFINE CU 0900 TYPE ESCON UNITADD 00-1F LINK D4 PATH 1A 2B", confirmed: true },
      { text: "DEFINE DEV 9000-901F UNITADD 00 CU 0900 DASD STAT", confirmed: true },
    ]);
    expect(plan.rollbackCommands.map(({ confirmed }) => confirmed)).toEqual([
      false,
      false,
      false,
      false,
    ]);
  });

  test("the exec checks the deck, runs the commands, then writes and selects the IOCDS", () => {
    const { script, rollback } = zvmScripts(plan, { newName: "tonight", slot: "a2" });
    expect(script).toMatch(
      /IOCP TONIGHT \(NOWRT.*Signal On Error.*DEFINE CHPID.*DEFINE DEV.*done = 4.*IOCP TONIGHT \(WRTA2.*SET IOCDS A2/s,
    );
    expect(rollback).toContain(
      "If done >= 4 Then Do\n  /* UNVERIFIED form */\n  'CP DELETE DEV 9000-901F CU 0900'",
    );
    expect(() => zvmScripts(plan, { newName: "x'; 'y" })).toThrow(/CMS file name/);
  });
});

describe("the simulated machine", () => {
  const now = new Date("2024-03-04T05:06:07Z");
  const production = (name, ...statements) =>
    buildProduction(importDeck(createIodf(), deck(HEAD, ...statements)).iodf, name, { now }).iodf;
  const [empty, full] = [production("IODF01"), production("IODF02", STRING)];

  test("a test alters nothing; an activation changes the token, and new paths start offline", () => {
    const machine = new SimulatedMachine(empty);
    expect(machine.activate(full, { test: true })).toMatchObject({
      activated: false,
      obstacles: [],
      impact: "dynamic",
    });
    expect(machine.command("query token")).toMatch(/PROC1 24-03-04 05:06:07 SYS1 IODF01$/);
    expect(machine.activate(full, { partition: "LIVE", softwareOnly: true }).activated).toBe(true);
    expect(machine.activate(full, { partition: "VM", slot: "A1" }).activated).toBe(true);
    expect([machine.command("Q TOKEN").slice(-6), machine.selectedSlot]).toEqual(["IODF02", "A1"]);
    expect(machine.command("QUERY PATHS 9000")).toBe("Device 9000 does not exist");
    machine.command("vary on chpid 1a");
    expect(machine.command("QUERY PATHS 901F")).toMatch(/\(PIM\) : 1A 2B\n.*: {2}\+ {2}-/);
    expect(machine.command("QUERY CHPIDS")).toContain(
      "\n1x  . . . . . . . . . . + . . . . .\n2x  . . . . . . . . . . . - . . . .",
    );
    expect(() => machine.command("DEFINE CU 1")).toThrow(/has no command/);
  });

  test("deletes need consent, and what is deleted must be offline", () => {
    const machine = new SimulatedMachine(full);
    expect(machine.activate(empty).obstacles).toEqual([
      "the change deletes hardware, which must be allowed",
      "device 9000-901F is online",
      "path 0.1A is online",
      "path 0.2B is online",
    ]);
    for (const command of ["VARY OFF 9000-901F", "VARY OFF CHPID 1A", "VARY OFFLINE CHPID 2B"])
      machine.command(command);
    expect(machine.activate(empty, { allowDeletes: true }).activated).toBe(true);
    expect(machine.processor.paths).toEqual([]);
  });

  test("hardware changes need the switch on, authority, a production IODF and the matching token", () => {
    const machine = new SimulatedMachine(empty, { dynamic: false, authority: ["VM"] });
    expect(machine.command("QUERY TOKEN")).toMatch(/^HCPCCO6816E/);
    expect(machine.activate(full, { partition: "LIVE" }).obstacles).toEqual([
      "dynamic I/O changes are not enabled",
      "partition LIVE has no authority to change the configuration",
    ]);
    machine.command("SET DYNAMIC ON");
    expect(() => machine.activate({ ...full, state: "work" })).toThrow(/work IODF/);
    machine.activate(full, { softwareOnly: true });
    expect(machine.activate(production("IODF03", STRING[0])).obstacles[0]).toMatch(
      /token .* does not match/,
    );
    const grown = buildProduction(
      editIodf(empty, { op: "addPartition", name: "NEW" }).iodf,
      "IODF04",
    ).iodf;
    expect(new SimulatedMachine(empty).activate(grown).obstacles).toEqual([
      "needs a power-on reset: add partition NEW",
    ]);
  });

  test("if the IOCDS cannot be written, the running configuration stays as it was", () => {
    const machine = new SimulatedMachine(empty, { writeProtected: ["A2"] });
    expect(machine.activate(full, { slot: "A2" }).obstacles).toEqual([
      "IOCDS A2 is write-protected; nothing was changed",
    ]);
    expect([machine.processor, machine.selectedSlot]).toEqual([empty.processors[0], "A0"]);
  });

  test("after CP commands, HCD needs a power-on reset", () => {
    const [machine, plan] = [new SimulatedMachine(empty), planActivation(empty, full)];
    expect(machine.runPlan(plan).activated).toBe(true);
    expect(machine.runPlan(plan).obstacles).toEqual([
      "path 0.1A is already defined; nothing was changed",
    ]);
    expect([machine.command("Q TOKEN"), machine.command("Q HCD")]).toEqual([
      expect.stringContaining("VM-TOKEN"),
      expect.stringContaining("not controlling"),
    ]);
    expect(machine.activate(production("IODF03", STRING[0])).obstacles[0]).toMatch(
      /power-on reset first/,
    );
    machine.powerOnReset();
    expect(machine.activate(full).activated).toBe(true);
  });
});
