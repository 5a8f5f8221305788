// The 7090 beside SIMH's i7094, on two workloads, which must end in the same state.
import { deepStrictEqual } from "node:assert";
import { existsSync, readFileSync } from "node:fs";
import { assembleIbm7090, createIbm7090 } from "../../dist/machines.js";
import { runOnSimh } from "../machines/ibm7090/simh.js";
import { hasPeer, race, report, reportSpeedup } from "./measure.js";

const WORKLOADS = [{ name: "loop", atLeast: 2 }, { name: "sort" }];
const REGISTERS = ["AC", "MQ", "SI", "XR1", "XR2", "XR4", "OVF", "MQO", "DVC", "IOC"];
const WORDS = 0o1400;

/** Processor milliseconds of the child processes that have ended, where Linux gives them. */
function childTime() {
  if (!existsSync("/proc/self/stat")) return Number.NaN;
  const [user, system] = readFileSync("/proc/self/stat", "utf8")
    .split(") ")
    .at(-1)
    .split(" ")
    .slice(13);
  return (Number(user) + Number(system)) * 10;
}

async function runGreenbar(program) {
  const used = process.cpuUsage();
  const machine = createIbm7090();
  machine.load(program);
  const { instructions } = await machine.run();
  const { user, system } = process.cpuUsage(used);
  const state = [
    ...["IC", ...REGISTERS].map((name) => Number(machine.register(name))),
    ...machine.examine(0, WORDS),
  ];
  return { state, instructions, processor: (user + system) / 1000 };
}

function runSimh(program) {
  const used = childTime();
  const shown = runOnSimh(program, "7090", `PC,${REGISTERS},0-${(WORDS - 1).toString(8)}`);
  const names = [
    "PC",
    ...REGISTERS,
    ...Array.from({ length: WORDS }, (_, address) => address.toString(8)),
  ];
  return {
    state: names.map((name) => Number.parseInt(shown[name], 8)),
    processor: childTime() - used,
  };
}

export default async function () {
  const withSimh = hasPeer("i7094", "simh");
  for (const { name, atLeast } of WORKLOADS) {
    const program = assembleIbm7090(readFileSync(new URL(`ibm7090/${name}.fap`, import.meta.url)));
    const ends = {};
    const contenders = { greenbar: async () => (ends.greenbar = await runGreenbar(program)) };
    if (withSimh) contenders.SIMH = () => (ends.SIMH = runSimh(program));
    const times = await race(contenders, 3);
    const { instructions, state, processor } = ends.greenbar;
    report(`${name}: ${instructions} instructions`, instructions / times.greenbar / 1000, {
      unit: "million/s",
    });
    if (!withSimh) continue;
    deepStrictEqual(state, ends.SIMH.state);
    reportSpeedup(`${name}: against SIMH, same final state`, times, "SIMH", atLeast);
    report(`${name}: the same by processor time`, ends.SIMH.processor / processor);
  }
}
