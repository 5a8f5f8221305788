// The symbol table of a two-pass assembler. Names are not case-sensitive.
import { didYouMean } from "../../core/spelling.ts";
import { absolute, type Value } from "./expression.ts";
import { type Scanner, StatementError } from "./scanner.ts";

export class Symbols {
  readonly #entries = new Map<string, { value: Value; line: number }>();

  /** Each pass defines a symbol again from the same line. `at` is the index of the name. */
  define(name: string, value: Value, line: number, at = 0): void {
    const key = name.toUpperCase();
    const earlier = this.#entries.get(key);
    if (earlier && earlier.line !== line) {
      const message = `${key} is already defined on line ${earlier.line}`;
      throw new StatementError("DUPLICATE", message, at, name.length);
    }
    this.#entries.set(key, { value, line });
  }

  /** The value of the name that `scanner` has just passed, and the line that defines it. */
  find(name: string, scanner: Scanner, final: boolean): { value: Value; line: number } {
    const key = name.toUpperCase();
    const entry = this.#entries.get(key);
    if (entry) return entry;
    if (!final) return { value: { ...absolute(0), known: false }, line: Infinity };
    const hint = didYouMean(key, this.#entries.keys());
    scanner.fail("UNDEFINED", `${key} is not defined`, scanner.at - name.length, hint);
  }

  /** In alphabetical order. */
  values(): Record<string, number> {
    const sorted = [...this.#entries].sort(([a], [b]) => (a < b ? -1 : 1));
    return Object.fromEntries(sorted.map(([name, { value }]) => [name, value.number]));
  }
}
