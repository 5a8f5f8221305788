// The operands of machine instructions, and the base registers that USING has promised.
import type { Assembly } from "../../assembler/assembly.ts";
import { readExpression, type TermReader, type Value } from "../../assembler/expression.ts";
import type { Scanner } from "../../assembler/scanner.ts";
import type { Definition } from "../instructions.ts";

const LARGEST_DISPLACEMENT = 4095;

/** What may stand before the base in parentheses: an index register, or a length up to this. */
type Inner = "index" | 16 | 256 | undefined;

interface StorageOperand {
  /** The index, or the length code. */
  inner: number;
  /** Base and displacement. */
  bytes: number[];
}

export class OperandReader {
  constructor(
    readonly assembly: Assembly,
    readonly scanner: Scanner,
    readonly readTerm: TermReader,
    /** What each base register holds. */
    readonly bases: ReadonlyMap<number, Value>,
    /** Reads a literal, from its `=`, and gives its address. */
    readonly readLiteral?: () => Value,
  ) {}

  number(low: number, high: number, what: string): number {
    const { scanner } = this;
    const start = scanner.at;
    const value = readExpression(scanner, this.readTerm);
    if (value.known && value.relocation !== 0) {
      scanner.fail("EXPRESSION", `${what} cannot be an address`, start);
    }
    return this.assembly.within(value, low, high, what, scanner, start);
  }

  register(): number {
    return this.number(0, 15, "a register");
  }

  storage(kind?: Inner): StorageOperand {
    const { scanner, assembly } = this;
    const start = scanner.at;
    const literal = scanner.peek() === "=" ? this.readLiteral?.() : undefined;
    const value = literal ?? readExpression(scanner, this.readTerm);
    const end = scanner.at;
    const { inner, base } = this.#parentheses(kind);
    const resume = scanner.at;
    scanner.at = end;
    if (base !== undefined && value.known && value.relocation !== 0) {
      scanner.fail("EXPRESSION", "a displacement cannot be an address", start);
    }
    const [register, displacement] =
      base === undefined
        ? this.#resolve(value, start)
        : [base, assembly.within(value, 0, LARGEST_DISPLACEMENT, "a displacement", scanner, start)];
    const length = inner ?? value.length;
    if (typeof kind === "number" && length > kind) {
      scanner.fail("RANGE", `the length must be at most ${kind}, and this has ${length}`, start);
    }
    scanner.at = resume;
    return {
      inner: typeof kind === "number" ? Math.max(length - 1, 0) : (inner ?? 0),
      bytes: [(register << 4) | (displacement >> 8), displacement & 0xff],
    };
  }

  /** The bytes after the operation code. */
  instruction(definition: Definition): number[] {
    const comma = (): void => this.scanner.expect(",");
    const first = (): number => {
      if (definition.mask !== undefined) return definition.mask << 4;
      const register = this.#checkedRegister(definition, definition.pair);
      if (definition.format !== "R") comma();
      return register << 4;
    };
    switch (definition.format) {
      case "R":
        return [first()];
      case "RR":
        return [first() | this.#checkedRegister(definition, false)];
      case "I":
        return [this.number(0, 255, "the code")];
      case "RX": {
        const register = first();
        const { inner, bytes } = this.storage("index");
        return [register | inner, ...bytes];
      }
      case "RS": {
        const registers = first() | this.register();
        comma();
        return [registers, ...this.storage().bytes];
      }
      case "shift":
        return [first(), ...this.storage().bytes];
      case "S":
        return [0, ...this.storage().bytes];
      case "SI": {
        const { bytes } = this.storage();
        comma();
        return [this.number(0, 255, "the immediate byte"), ...bytes];
      }
      default: {
        const hasTwoLengths = definition.format === "SS2";
        const target = this.storage(hasTwoLengths ? 16 : 256);
        comma();
        const source = this.storage(hasTwoLengths ? 16 : undefined);
        const lengths = hasTwoLengths ? (target.inner << 4) | source.inner : target.inner;
        return [lengths, ...target.bytes, ...source.bytes];
      }
    }
  }

  #checkedRegister({ feature, mnemonic }: Definition, isPair: boolean): number {
    const start = this.scanner.at;
    const register = this.register();
    if (feature === "floating" && register & ~6) {
      this.scanner.fail("REGISTER", "the floating-point registers are 0, 2, 4 and 6", start);
    }
    if (isPair && register % 2 === 1) {
      this.scanner.fail("REGISTER", `${mnemonic} needs the even register of a pair`, start);
    }
    return register;
  }

  #parentheses(kind: Inner): { inner?: number; base?: number } {
    const { scanner } = this;
    if (!scanner.accept("(")) return {};
    let inner: number | undefined;
    if (kind !== undefined && scanner.peek() !== ",") {
      inner = kind === "index" ? this.register() : this.number(0, kind, "the length");
    }
    const base = kind === undefined || scanner.accept(",") ? this.register() : undefined;
    scanner.expect(")");
    return { inner, base };
  }

  /** The base that gives the smallest displacement; of two such, the higher register. */
  #resolve(value: Value, start: number): [number, number] {
    if (!this.assembly.final || !value.known) return [0, 0];
    const reaches = (displacement: number): boolean =>
      displacement >= 0 && displacement <= LARGEST_DISPLACEMENT;
    if (value.relocation === 0 && reaches(value.number)) return [0, value.number];
    const [best] = [...this.bases]
      .filter(([, base]) => base.relocation === value.relocation)
      .map(([register, base]): [number, number] => [register, value.number - base.number])
      .filter(([, displacement]) => reaches(displacement))
      .sort((a, b) => a[1] - b[1] || b[0] - a[0]);
    const hint = "a USING covers 4,096 bytes";
    return (
      best ??
      this.scanner.fail("ADDRESSABILITY", "no base register reaches this address", start, hint)
    );
  }
}
