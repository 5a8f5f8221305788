// The processor's registers and storage. All of it lives in linear memory, so that a snapshot is
// a copy of bytes. A word is the low 36 bits of a u64; IBM numbers them S, 1 to 35 from the left.

export const ADDRESS: u32 = 0o77777;
export const WORD: u64 = 0o777777777777;
export const SIGN: u64 = 0o400000000000;
export const MAGNITUDE: u64 = 0o377777777777;
export const BIT_1: u64 = 0o200000000000;
export const RIGHT_HALF: u64 = 0o777777;
export const PREFIX_FIELD: u64 = 0o700000000000;
export const DECREMENT_FIELD: u64 = 0o077777000000;
export const TAG_FIELD: u64 = 0o700000;
export const ADDRESS_FIELD: u64 = 0o77777;

/** The accumulator has two more bits, Q and P. P lines up with the sign of a word. */
export const AC_P: u64 = SIGN;
export const AC_Q: u64 = SIGN << 1;
export const AC_MAGNITUDE: u64 = AC_Q | WORD;

export const enum Halt {
  None,
  Transfer,
  Proceed,
  Divide,
  Undefined,
}

@unmanaged
export class Processor {
  /** Q, P and 1-35. */
  ac: u64;
  /** 0 or `SIGN`. */
  acSign: u64;
  mq: u64;
  indicators: u64;
  keys: u64;
  /** Where the next instruction is. */
  fetch: u32;
  /** The instruction counter as that instruction sees it: `fetch + 1`, except after XEC or a trap. */
  counter: u32;
  /** Storage nullification halves it. */
  addressMask: u32;
  /** Where the Start key goes on from a halt. */
  restart: u32;
  halt: Halt;
  /** Tenths of a microsecond that the last run took. */
  spent: i32;
  /** Switch or light 1 is the lowest bit, and so is channel A. */
  switches: u32;
  lights: u32;
  channelsInOperation: u32;
  overflow: u32;
  mqOverflow: u32;
  divideCheck: u32;
  ioCheck: u32;
  transferTrap: u32;
  floatingTrap: u32;
  selectTrap: u32;
  copyTrap: u32;
  is7094: u32;
  /** A 7094 out of multiple tag mode. */
  sevenIndexes: u32;

  /** S and 1-35, as STO stores them. */
  @inline get signedAc(): u64 {
    return this.acSign | (this.ac & MAGNITUDE);
  }

  @inline set signedAc(word: u64) {
    this.acSign = word & SIGN;
    this.ac = word & MAGNITUDE;
  }

  /** P and 1-35, as SLW stores them. Setting them clears S and Q. */
  @inline get logicalAc(): u64 {
    return this.ac & WORD;
  }

  @inline set logicalAc(word: u64) {
    this.acSign = 0;
    this.ac = word;
  }
}

const INDEXES: usize = offsetof<Processor>();
/** What each tag reads: in multiple tag mode, the OR of the registers that it names. */
const TAGS: usize = INDEXES + 32;
export const STATE: usize = 1024;
export const STATE_SIZE: usize = TAGS + 32;
/** An entry for each value of a word's first 12 bits. The host fills it from the instruction table. */
export const DECODER: usize = 2048;
export const STORAGE: usize = DECODER + 4096 * 8;

export const cpu: Processor = changetype<Processor>(STATE);

export class Core {
  @inline static read(address: u32): u64 {
    return load<u64>(address << 3, STORAGE);
  }

  @inline static write(address: u32, word: u64): void {
    store<u64>(address << 3, word, STORAGE);
  }

  /** Replaces the bits of `field`, and keeps the rest of the word. */
  @inline static merge(address: u32, field: u64, word: u64): void {
    Core.write(address, (Core.read(address) & ~field) | (word & field));
  }
}

export class Index {
  @inline static read(tag: u32): u32 {
    return load<u32>(tag << 2, STATE + TAGS);
  }

  @inline static register(number: u32): u32 {
    return load<u32>(number << 2, STATE + INDEXES);
  }

  @inline static setRegister(number: u32, value: u32): void {
    store<u32>(number << 2, value, STATE + INDEXES);
  }

  @inline static setTag(tag: u32, value: u32): void {
    store<u32>(tag << 2, value, STATE + TAGS);
  }

  @inline static combineTags(): void {
    const a = Index.register(1);
    const b = Index.register(2);
    const c = Index.register(4);
    Index.setTag(1, a);
    Index.setTag(2, b);
    Index.setTag(3, a | b);
    Index.setTag(4, c);
    Index.setTag(5, a | c);
    Index.setTag(6, b | c);
    Index.setTag(7, a | b | c);
  }

  /** Loads every register that `tag` names. */
  @inline static write(tag: u32, number: u32): void {
    if (tag === 0) return;
    const value = number & cpu.addressMask;
    if (cpu.sevenIndexes) {
      Index.setRegister(tag, value);
      Index.setTag(tag, value);
      return;
    }
    if (tag & 1) Index.setRegister(1, value);
    if (tag & 2) Index.setRegister(2, value);
    if (tag & 4) Index.setRegister(4, value);
    Index.combineTags();
  }

  /** An instruction that stores or places several registers at once leaves their OR in each. */
  @inline static take(tag: u32): u32 {
    const value = Index.read(tag) & cpu.addressMask;
    if (tag & (tag - 1)) Index.write(tag, value);
    return value;
  }
}

/** After a change of tag mode, or of a register from the console. */
export function refreshTags(): void {
  if (!cpu.sevenIndexes) Index.combineTags();
  else for (let tag: u32 = 1; tag < 8; tag++) Index.setTag(tag, Index.register(tag));
}
