// The arithmetic and logic unit, with its gates, and the status bits that follow its result.
import { bit, CARRY_STATUS, Latch, Register, read, setLatch, setStatus, write } from "./data-flow";
import { Microword } from "./microword";

const CA_STATUS: u32 = 4;
const CB_CONSTANT: u32 = 3;

enum Gate {
  Low = 1,
  High = 2,
  Cross = 4,
}

enum Complement {
  Invert = 1,
  Decimal = 3,
}

enum Operator {
  Add,
  AddOne,
  And,
  Or,
  AddSaving,
  AddOneSaving,
  AddCarrySaving,
  Xor,
}

function gated(value: u32, gate: u32): u32 {
  const crossed = gate & Gate.Cross ? (value << 4) | (value >> 4) : value;
  return crossed & ((gate & Gate.Low ? 0x0f : 0) | (gate & Gate.High ? 0xf0 : 0));
}

function inputA(word: u64): u32 {
  const source = Microword.ca(word);
  return gated(read(source === CA_STATUS ? Register.S : source), Microword.cf(word));
}

function inputB(word: u64): u32 {
  const source = Microword.cb(word);
  const register = source === 0 ? Register.R : source === 1 ? Register.L : Register.D;
  const value = source === CB_CONSTANT ? Microword.ck(word) * 0x11 : read(register);
  const admitted = gated(value, Microword.cg(word));
  return Microword.cv(word) === Complement.Invert ? admitted ^ 0xff : admitted;
}

/** Each digit gets six more, and gives it back unless it carries. */
function addDecimal(a: u32, b: u32, carry: u32): u32 {
  const low = (a & 0xf) + (b & 0xf) + 6 + carry;
  const high = (a >> 4) + (b >> 4) + 6 + u32(low > 0xf);
  const lowDigit = (low > 0xf ? low : low - 6) & 0xf;
  return (high > 0xf ? 0x100 | (high << 4) : (high - 6) << 4) | lowDigit;
}

/** With the carry in the ninth bit. */
function operate(word: u64, a: u32, b: u32): u32 {
  const operator = Microword.cc(word);
  if (operator === Operator.And) return a & b;
  if (operator === Operator.Or) return a | b;
  if (operator === Operator.Xor) return a ^ b;
  let carry = u32(operator === Operator.AddOne || operator === Operator.AddOneSaving);
  if (operator === Operator.AddCarrySaving) carry = bit(Register.S, CARRY_STATUS);
  return Microword.cv(word) === Complement.Decimal ? addDecimal(a, b, carry) : a + b + carry;
}

function applyStatus(code: u32, result: u32): void {
  if (code === 1 || code === 3) setStatus(5, (result & 0x0f) === 0);
  if (code === 2 || code === 3) setStatus(4, (result & 0xf0) === 0);
  if (code === 4) write(Register.S, read(Register.S) & ~0x0c);
  if (code === 5 || code === 15) setStatus(1, code === 5);
  if (code === 6 || code === 7) setStatus(0, code === 7);
  if (code === 8 || (code === 9 && result !== 0)) setStatus(2, code === 9);
  if (code === 10 || code === 11) setStatus(6, code === 11);
  if (code === 12 || code === 13) setStatus(7, code === 13);
}

export function runAlu(word: u64): void {
  write(Register.A, inputA(word));
  write(Register.B, inputB(word));
  const sum = operate(word, read(Register.A), read(Register.B));
  write(Register.Z, sum);
  setLatch(Latch.Carry, sum > 0xff);
  const destination = Microword.cd(word);
  if (destination >= <u32>Register.S) write(destination, sum);
  const operator = <Operator>Microword.cc(word);
  if (operator >= Operator.AddSaving && operator !== Operator.Xor)
    setStatus(CARRY_STATUS, sum > 0xff);
  applyStatus(Microword.cs(word), sum & 0xff);
}
