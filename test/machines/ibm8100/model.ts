// A second statement of chapter 4 of GA23-0031, for the tests. It follows each instruction's
// Operation and Result Conditions in plain arithmetic, and works on the assembler's operand
// numbers: it knows nothing of encodings, and shares nothing with the kernel.

export class Fault {
  constructor(readonly kind: string) {}
}

const signed = (value, size) => (value >= size / 2 ? value - size : value);
const modulo = (value, size) => ((value % size) + size) % size;
const WORD = 2 ** 32;

export class Model {
  /** `registers` by assembler number; `next` is the updated instruction address. */
  constructor(
    public registers,
    public storage,
    public conditions,
    public address,
    public next,
  ) {}

  /** Bits `first` to `last` of a register, numbered from the left. */
  part(number, first, last) {
    const [unit, size] = [2 ** (31 - last), 2 ** (last - first + 1)];
    const get = () => Math.floor(this.registers[number] / unit) % size;
    const set = (value) => {
      this.registers[number] += (modulo(value, size) - get()) * unit;
    };
    return { get, set, size, bytes: (last - first + 1) / 8 };
  }

  byte = (n) => (n % 2 === 0 ? this.part(n, 16, 23) : this.part(n - 1, 24, 31));
  half = (n) => this.part(n, 16, 31);
  upper = (n) => this.part(n, 0, 15);
  word = (n) => this.part(n, 0, 31);

  /** The machine has 8M of address space, of which only the first few K are installed. */
  check(address, bytes) {
    if (address < 0 || address >= 8 << 20) throw new Fault("address");
    if (address >= this.storage.length) throw new Fault("specification");
    return address - (address % bytes);
  }

  fetch(address, bytes) {
    return this.storage.readUIntBE(this.check(address, bytes), bytes);
  }

  store(address, bytes, value) {
    this.storage.writeUIntBE(value, this.check(address, bytes), bytes);
  }

  branch(target) {
    this.check(target, 2);
    this.next = target;
  }

  indicate(first, one = false, zero = false) {
    this.conditions = `${first}${one ? "1" : ""}${zero ? "0" : ""}`;
  }

  selects(mask) {
    if (mask === 0) return this.conditions.includes("0");
    return [8, 4, 2, 1].some((value) => mask & value && this.conditions.includes(`${value}`));
  }

  pattern(value, size) {
    this.indicate(value === 0 ? 8 : value === size - 1 ? 4 : 2);
    return value;
  }

  add(a, b, size, carry, extended) {
    const exact = signed(a, size) + signed(b, size) + carry;
    const stored = modulo(exact, size);
    const isZero = stored === 0 && (!extended || this.conditions.includes("8"));
    const overflows = exact !== signed(stored, size);
    this.indicate(isZero ? 8 : exact < 0 ? 4 : 2, overflows, a + b + carry >= size);
    return stored;
  }

  base(number, isBranch) {
    if (number !== 0) return this.registers[number];
    return isBranch ? this.next : this.next - (this.next % 2);
  }
}

const carryOf = (m) => Number(m.conditions.includes("0"));
const COMBINE = {
  and: (m, a, b, size) => m.pattern(a & b, size),
  or: (m, a, b, size) => m.pattern(a | b, size),
  xor: (m, a, b, size) => m.pattern(a ^ b, size),
  add: (m, a, b, size) => m.add(a, b, size, 0, false),
  addCarry: (m, a, b, size) => m.add(a, b, size, carryOf(m), true),
  subtract: (m, a, b, size) => m.add(a, size - 1 - b, size, 1, false),
  subtractCarry: (m, a, b, size) => m.add(a, size - 1 - b, size, carryOf(m), true),
};

const SECOND = {
  byte: (m, n) => (n % 16 === 0 ? 0 : m.byte(n).get()),
  half: (m, n) => m.half(n).get(),
  upper: (m, n) => (n === 0 ? 0 : m.upper(n).get()),
  immediate: (_, value) => modulo(value, 256),
};

const binary =
  (how, part, second = part, keeps = true) =>
  (m, x, y) => {
    const first = m[part](x);
    const result = COMBINE[how](m, first.get(), SECOND[second](m, y), first.size);
    if (keeps) first.set(result);
  };

const shift = (part, rotates) => (m, x, count) => {
  const { get, set, size } = m[part](x);
  let [value, lost] = [get(), false];
  for (let step = 0; step < count; step++) {
    const out = value >= size / 2;
    value = ((value * 2) % size) + Number(rotates && out);
    lost ||= out;
  }
  set(value);
  m.indicate(value === 0 ? 8 : value >= size / 2 ? 4 : 2, lost);
};

const copy = (to, from) => (m, x, y) => m[to](x).set(m[from](y).get());
const load = (part) => (m, x, d, b) => m[part](x).set(m.fetch(m.base(b) + d, m[part](x).bytes));
const store = (part) => (m, x, d, b) => m.store(m.base(b) + d, m[part](x).bytes, m[part](x).get());

const indexed = (part, stores, step) => (m, x, y) => {
  const operand = m[part](x);
  const updated = modulo(m.registers[y] + step * operand.bytes, WORD);
  const address = step < 0 ? updated : m.registers[y];
  if (stores) m.store(address, operand.bytes, operand.get());
  const value = m.fetch(address, operand.bytes);
  m.registers[y] = updated;
  if (!stores) operand.set(value);
};

const quadrant = (stores) => (m, q, y) => {
  const start = m.registers[y];
  // Where only a part is out of reach, the manual allows any part to be done. We do none.
  for (let n = 0; n < 8; n++) m.check(start + 2 * n, 2);
  for (let n = 0; n < 8; n++) {
    const field = m[q < 2 ? "half" : "upper"]((q % 2) * 16 + 2 * n);
    if (stores) m.store(start + 2 * n, 2, field.get());
    else field.set(m.fetch(start + 2 * n, 2));
  }
  m.registers[y] = start + 16;
};

const string = (bytes, moves) => (m, x, y, n) => {
  if (n === x || n === y) throw new Fault("operation");
  const count = m.part(n, 24, 31);
  do {
    const [first, second] = [m.registers[x], m.registers[y]];
    const b = m.fetch(second, bytes);
    if (moves) m.store(first, bytes, b);
    const a = m.fetch(first, bytes);
    if (!moves) m.indicate(a === b ? 8 : a < b ? 4 : 2, false, a >= b);
    m.registers[x] = first + bytes;
    m.registers[y] = second + bytes;
    count.set(count.get() - 1);
    if (a !== b) return;
  } while (count.get() !== 0);
};

function link(m, x, target) {
  const back = m.next;
  if (target !== undefined) m.branch(target);
  m.registers[x] = back;
}

export const OPERATIONS = {
  NRI: binary("and", "byte", "immediate"),
  ORI: binary("or", "byte", "immediate"),
  XRI: binary("xor", "byte", "immediate"),
  ARI: binary("add", "byte", "immediate"),
  LRI: (m, x, value) => m.byte(x).set(value),
  TRI(m, x, mask) {
    const selected = m.byte(x).get() & mask;
    m.indicate(selected === 0 ? 8 : selected === mask ? 4 : 2, m.byte(x).get() === mask);
  },
  NR: binary("and", "byte"),
  OR: binary("or", "byte"),
  XR: binary("xor", "byte"),
  CR: binary("subtract", "byte", "byte", false),
  AR: binary("add", "byte"),
  AYR: binary("addCarry", "byte"),
  SR: binary("subtract", "byte"),
  SYR: binary("subtractCarry", "byte"),
  NHR: binary("and", "half"),
  OHR: binary("or", "half"),
  XHR: binary("xor", "half"),
  CHR: binary("subtract", "half", "half", false),
  AHR: binary("add", "half"),
  AYHR: binary("addCarry", "half"),
  SHR: binary("subtract", "half"),
  SYHR: binary("subtractCarry", "half"),
  AHRI: binary("add", "half", "immediate"),
  SHRI: binary("subtract", "half", "immediate"),
  CYHRE: binary("subtractCarry", "upper", "upper", false),
  AYHRE: binary("addCarry", "upper"),
  SYHRE: binary("subtractCarry", "upper"),
  SLL: shift("byte", false),
  RL: shift("byte", true),
  SLHL: shift("half", false),
  RLH: shift("half", true),
  LR: copy("byte", "byte"),
  LHR: copy("half", "half"),
  LHRUL: copy("upper", "half"),
  LHRLU: copy("half", "upper"),
  LHRU: copy("upper", "upper"),
  L: load("byte"),
  LH: load("half"),
  LHS: load("half"),
  LW: load("word"),
  ST: store("byte"),
  STH: store("half"),
  STHS: store("half"),
  STW: store("word"),
  LA: (m, x, d, b) => m.word(x).set(m.base(b) + d),
  LN: indexed("byte", false, 0),
  LNI: indexed("byte", false, 1),
  LND: indexed("byte", false, -1),
  LHN: indexed("half", false, 0),
  LHNI: indexed("half", false, 1),
  LHND: indexed("half", false, -1),
  STN: indexed("byte", true, 0),
  STNI: indexed("byte", true, 1),
  STND: indexed("byte", true, -1),
  STHN: indexed("half", true, 0),
  STHNI: indexed("half", true, 1),
  STHND: indexed("half", true, -1),
  LHQ: quadrant(false),
  STHQ: quadrant(true),
  MVS: string(1, true),
  MVHS: string(2, true),
  CLS: string(1, false),
  CLHS: string(2, false),
  TS(m, _, y) {
    m.pattern(m.fetch(m.registers[y], 1), 256);
    m.store(m.registers[y], 1, 255);
  },
  CTLZ(m, x, y) {
    const bits = m.half(y).get().toString(2).padStart(16, "0");
    m.half(y).set(Number.parseInt(bits.replace("1", "0"), 2));
    m.indicate(m.half(y).get() === 0 ? 8 : 2);
    m.half(x).set(`${bits}1`.indexOf("1"));
  },
  MHR(m, x, y) {
    const odd = x % 4 === 0 ? x + 2 : x;
    const product = m.half(odd).get() * m.half(y).get();
    if (odd !== x) m.half(x).set(Math.floor(product / 65536));
    m.half(odd).set(product);
  },
  DHR(m, x, y) {
    const [dividend, divisor] = [m.half(x).get() * 65536 + m.half(x + 2).get(), m.half(y).get()];
    if (divisor === 0 || dividend / divisor >= 65536) throw new Fault("fixed-point-overflow");
    m.half(x).set(dividend % divisor);
    m.half(x + 2).set(Math.floor(dividend / divisor));
  },
  JC: (m, mask, d) => m.selects(mask) && m.branch(m.next + d),
  JBZ: (m, bit, d) => m.part(2, 16 + bit, 16 + bit).get() === 0 && m.branch(m.next + d),
  BC: (m, mask, d, b) => m.selects(mask) && m.branch(m.base(b, true) + d),
  BCR: (m, mask, y) => m.selects(mask) && m.branch(m.registers[y]),
  BAL: (m, x, d, b) => link(m, x, m.base(b, true) + d),
  BALR: (m, x, y) => link(m, x, y === 0 ? undefined : m.registers[y]),
  BCTR(m, x, y) {
    if (m.byte(x).get() !== 1) m.branch(m.registers[y]);
    m.byte(x).set(m.byte(x).get() - 1);
  },
  BNX(m, x, y) {
    const low = m.fetch(m.registers[y] + 2 * m.byte(x).get(), 2);
    m.branch(m.address - (m.address % 65536) + low);
  },
  PC() {
    throw new Fault("operation");
  },
};
