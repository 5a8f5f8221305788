// The kinds of operand, under the names of the manual's Appendix B: which numbers a statement may
// give, and how each becomes a field of the instruction.

export interface OperandKind {
  /** For messages. */
  what: string;
  low: number;
  high: number;
  step: number;
  /** Its only values, where a range does not say it. */
  values?: number[];
  /** The field, which is then cut to its width. */
  encode(value: number): number;
  decode(field: number): number;
}

function range(what: string, low: number, high: number, step = 1): OperandKind {
  const span = high + step - low;
  const offset = Math.max(low, 0);
  return {
    what,
    low,
    high,
    step,
    encode: (value) => (value - offset) / step,
    decode: (field) => (field * step + offset > high ? field * step - span : field * step + offset),
  };
}

/** 0 to 14 are the primary set and 16 to 30 the secondary; a field has the set in its last bit. */
function register(what: string, step = 2): OperandKind {
  return {
    ...range(what, 0, 32 - step, step),
    encode: (value) => (value & 14) | (value >> 4),
    decode: (field) => (field & 14) | ((field & 1) << 4),
  };
}

export const OPERAND_KINDS: Record<string, OperandKind> = {
  rh: register("a register"),
  ruh: register("a register"),
  rw: register("a register"),
  ra: register("a register"),
  /** The dividend of DHR. */
  rpair: register("a register pair", 4),
  /** The base of LHS and STHS. */
  rshort: {
    ...register("the base register"),
    values: [12, 14, 28, 30],
    decode: (field) => 12 | (field & 2) | ((field & 1) << 4),
  },
  rpw: range("a primary register", 0, 14, 2),
  rb: range("a byte register", 0, 31),
  rpb: range("a byte of the primary set", 0, 15),
  rupb: range("an upper byte of the primary set", 0, 14, 2),
  rlpb: range("a lower byte of the primary set", 1, 15, 2),
  f: range("a floating-point register", 0, 12, 4),
  i8: range("the immediate byte", 0, 255),
  i8s: range("the immediate byte", -128, 127),
  i4: range("the immediate digit", 0, 15),
  m4: range("the mask", 0, 15),
  m1: range("the mask", 0, 1),
  n4: range("the bit number", 0, 15),
  c3: range("the count", 0, 7),
  c4: range("the count", 0, 15),
  q2: range("the quadrant", 0, 3),
  dh5: range("the displacement", 0, 62, 2),
  dh7s: range("the displacement", -128, 126, 2),
  dw14s: range("the displacement", -32768, 32764, 4),
  db16s: range("the displacement", -32768, 32767),
  /** Its sign is the last bit of the field. */
  dh16s: {
    ...range("the displacement", -65536, 65534, 2),
    encode: (value) => (value & 0xfffe) | Number(value < 0),
    decode: (field) => (field & 0xfffe) - (field & 1) * 65536,
  },
};

/** An operand that must be one number, such as the function of a KI. */
export function fixedOperand(value: number): OperandKind {
  return range("this operand", value, value);
}

export function allows({ low, high, step, values }: OperandKind, value: number): boolean {
  return values?.includes(value) ?? (value >= low && value <= high && (value - low) % step === 0);
}

/** `0, 2 ... 30` */
export function describeValues({ low, high, step, values }: OperandKind): string {
  if (values) return `one of ${values.join(", ")}`;
  if (low === high) return `${low}`;
  return step === 1 ? `from ${low} to ${high}` : `one of ${low}, ${low + step} ... ${high}`;
}
