// Runs one instruction on random operands and registers, on the machine and on the model.
import { expect } from "vitest";
import { DEFINITIONS } from "../../../sdk/machines/ibm8100/encoding.ts";
import { assembleIbm8100 } from "../../../sdk/machines/index.ts";
import { Fault, Model, OPERATIONS } from "./model.ts";
import { generator, rig } from "./rig.ts";

const SIZE = 2048;
const NUMBERS = Array.from({ length: 16 }, (_, n) => 2 * n);
const EDGES = [0, 1, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xff00, 0xffff];

function randomOperands(random, { mnemonic, fields }) {
  const values = fields.map(({ kind: { low, high, step, values } }) => {
    if (values) return values[random(values.length)];
    if (high > 255 && random(8) > 0) return (random(400) - 200) * step;
    return low + step * random((high - low) / step + 1);
  });
  const sharesSet = mnemonic !== "LR" && fields[1]?.kind.high === 31;
  if (sharesSet) values[1] = (values[0] & 16) | (values[1] & 15);
  return values;
}

function randomRegister(random, isAddress) {
  const part = () => (random(2) ? EDGES[random(EDGES.length)] : random(65536));
  if (!isAddress || random(8) === 0) return part() * 65536 + part();
  return random(6) === 0 ? SIZE - random(20) : random(SIZE);
}

function predict(model, mnemonic, values) {
  try {
    OPERATIONS[mnemonic](model, ...values);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    model.next = model.address;
    return error.kind;
  }
}

export function compareWithModel(mnemonic, cases, seed) {
  const definition = DEFINITIONS.find((one) => one.mnemonic === mnemonic);
  const random = generator(seed + DEFINITIONS.indexOf(definition));
  const { machine, get, conditions } = rig("PC", "", { storage: SIZE });
  // Few values, so that strings have equal runs and table entries are addresses.
  const pattern = Buffer.from({ length: SIZE }).map(() =>
    random(6) ? 2 : [0, 255, 129][random(3)],
  );
  let completed = 0;
  for (let count = 0; count < cases; count++) {
    const values = randomOperands(random, definition);
    const hasBase = definition.syntax.includes("(");
    const text = ` ${mnemonic} ${hasBase ? `${values[0]},${values[1]}(${values[2]})` : values}`;
    const [{ units }] = assembleIbm8100(text).segments;
    const address = 0x400 + random(2);
    const storage = Buffer.from(pattern);
    storage.set(units, 0x400);
    machine.deposit(0, storage);
    machine.setRegister(
      "PSV",
      (BigInt(address) << 32n) | BigInt(0x0c001110 | (random(65536) & 0xc0c0)),
    );
    const registers = {};
    for (const n of NUMBERS) {
      registers[n] = randomRegister(random, /\bra\b|rshort/.test(definition.syntax));
      machine.setRegister(`R${n}`, registers[n]);
    }
    const model = new Model(registers, storage, conditions(), address, address + units.length);
    const exception = predict(model, mnemonic, values);
    const stop = machine.step();
    const held = machine.state().registers.slice(0, 16);
    expect({
      text,
      exception: stop.message?.split(" ")[0],
      next: stop.address,
      registers: held.map(({ value }) => Number(value)),
      conditions: conditions(),
      storage: storage.equals(Buffer.from(machine.examine(0, SIZE))),
    }).toEqual({
      text,
      exception,
      next: model.next,
      registers: NUMBERS.map((n) => registers[n]),
      conditions: model.conditions,
      storage: true,
    });
    if (get("EIRV") === 0) completed++;
  }
  expect(completed > cases / 8).toBe(mnemonic !== "PC");
}
