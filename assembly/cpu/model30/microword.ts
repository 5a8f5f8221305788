// The 47 bits of a microword that Weber's chapter explains (Comm. ACM 10:9, 1967, Fig. 2).
// They are packed from the low end in the order of that figure, as the micro-assembler packs them.

export class Microword {
  /** Six bits of the next address. */
  static cn(word: u64): u32 {
    return field(word, 0, 6);
  }

  /** The conditions for its last two bits. */
  static ch(word: u64): u32 {
    return field(word, 6, 4);
  }

  static cl(word: u64): u32 {
    return field(word, 10, 4);
  }

  /** The storage cycle. */
  static cm(word: u64): u32 {
    return field(word, 14, 3);
  }

  /** Main or local storage. */
  static cu(word: u64): u32 {
    return field(word, 17, 2);
  }

  /** The sources of the A and B inputs, and the constant. */
  static ca(word: u64): u32 {
    return field(word, 19, 4);
  }

  static cb(word: u64): u32 {
    return field(word, 23, 2);
  }

  static ck(word: u64): u32 {
    return field(word, 25, 4);
  }

  /** The destination. */
  static cd(word: u64): u32 {
    return field(word, 29, 4);
  }

  /** The gates of the A and B inputs. */
  static cf(word: u64): u32 {
    return field(word, 33, 3);
  }

  static cg(word: u64): u32 {
    return field(word, 36, 2);
  }

  /** True, complement or decimal. */
  static cv(word: u64): u32 {
    return field(word, 38, 2);
  }

  /** The operator, and what becomes of the carry. */
  static cc(word: u64): u32 {
    return field(word, 40, 3);
  }

  /** Status setting. */
  static cs(word: u64): u32 {
    return field(word, 43, 4);
  }
}

function field(word: u64, offset: u64, width: u32): u32 {
  return <u32>(word >> offset) & ((1 << width) - 1);
}
