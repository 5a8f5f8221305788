// Loading symbol sets. IBM's own sets cannot be shipped, so our font stands in for each of them.
import { CELL_HEIGHT, CELL_WIDTH } from "../display/font.ts";
import {
  parseSymbolSet,
  SetType,
  type SymbolSet,
  type SymbolSets,
  slotOf,
} from "../display/symbols.ts";
import { type Engine, fileKey } from "../engine.ts";
import { fail, inRange } from "../errors.ts";
import { refused } from "./not-built.ts";
import { call } from "./signature.ts";

const FILE_TYPE = "ADMSYMBL";
const STAND_IN = { width: CELL_WIDTH, height: CELL_HEIGHT, symbols: new Map() };

type Identity = Pick<SymbolSet, "type" | "name" | "id">;

function define(engine: Engine, sets: SymbolSets, identity: Identity, data?: Uint8Array): void {
  const { type, name, id } = identity;
  const slot = slotOf(inRange("the type of a symbol set", type, 1, 5), id);
  if (slot === id) inRange("a symbol set's id", id, 65, 223);
  sets.set(slot, {
    ...identity,
    ...(data ? parseSymbolSet(name, data, engine.codePage) : STAND_IN),
  });
  engine.lookRevision++;
  if (!data)
    engine.report("substitute", `symbol set ${name} is IBM's, and the standard one stands in`);
}

export function loadSet(engine: Engine, sets: SymbolSets, identity: Identity): void {
  const isIbms = /^ADM/i.test(identity.name) || identity.type === SetType.PrinterFont;
  const data = isIbms
    ? engine.files.get(fileKey(identity.name.replace(/\.$/, ""), FILE_TYPE))
    : engine.readFile(identity.name, FILE_TYPE);
  define(engine, sets, identity, data);
}

function loaded(sets: SymbolSets, type: number, id: number): SymbolSet {
  const set = sets.get(slotOf(type, id));
  return set?.type === type
    ? set
    : fail("missing", `symbol set ${id} of type ${type} is not loaded`);
}

function loadForFields(engine: Engine, _store: number, name: string, id: number): void {
  loadSet(engine, engine.device.fieldSymbols, { type: SetType.Image, name, id });
}

export const SYMBOL_CALLS = {
  GSLSS: call(
    "type:int name:name id:int",
    (engine, type: number, name: string, id: number) =>
      loadSet(engine, engine.device.symbols, { type, name, id }),
    "Our font stands in for IBM's sets, with a warning",
  ),
  GSDSS: call(
    "type:int name:name id:int n:count data:bytes(n)",
    (engine, type: number, name: string, id: number, data: Uint8Array) =>
      define(engine, engine.device.symbols, { type, name, id }, data),
    "Our layout",
  ),
  GSRSS: call("type:int id:int", (engine, type: number, id: number) => {
    loaded(engine.device.symbols, type, id);
    engine.device.symbols.delete(slotOf(type, id));
    engine.lookRevision++;
  }),
  GSQNSS: call(">count:int", ({ device }) => device.symbols.size),
  GSQSS: call("n:count >types:ints(n) >names:names(n) >ids:ints(n)", ({ device }) => {
    const sets = [...device.symbols.values()];
    const [types, ids] = [sets.map((set): number => set.type), sets.map((set) => set.id)];
    return { types, names: sets.map((set) => set.name), ids };
  }),
  GSQSSD: call(
    "type:int id:int n:count >values:reals(n)",
    ({ device }, type: number, id: number) => {
      const { width, height } =
        id === 0 && type <= SetType.Vector ? STAND_IN : loaded(device.symbols, type, id);
      return type === SetType.Vector ? [height / width] : [width, height];
    },
  ),
  SSREAD: call("name:name n:count >data:bytes(n)", (engine, name: string) =>
    engine.readFile(name, FILE_TYPE).slice(),
  ),
  SSWRT: call("name:name n:count data:bytes(n)", (engine, name: string, data: Uint8Array) => {
    parseSymbolSet(name, data, engine.codePage);
    engine.writeFile(name, FILE_TYPE, new Uint8Array(data), false);
  }),
  PSLSS: call("store:int name:name id:int", loadForFields),
  PSLSSC: call("store:int name:name id:int", (engine, store: number, name: string, id: number) => {
    if (!engine.device.fieldSymbols.has(id)) loadForFields(engine, store, name, id);
  }),
  PSDSS: call(
    "store:int name:name id:int n:count data:bytes(n)",
    (engine, _store: number, name: string, id: number, data: Uint8Array) =>
      define(engine, engine.device.fieldSymbols, { type: SetType.Image, name, id }, data),
    "Our layout",
  ),
  PSRSS: call("id:int", ({ device }, id: number) => {
    loaded(device.fieldSymbols, SetType.Image, id);
    device.fieldSymbols.delete(id);
  }),
  ...refused("there are no hardware symbol stores", ["PSQSS", "PSRSV"]),
  ...refused("there are no 4250 fonts for a code page to index", ["GSCPG"]),
};
