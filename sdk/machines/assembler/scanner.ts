// A cursor over one statement. It knows its column, so every error can point at its place.

export interface SourceLine {
  /** From 1. */
  number: number;
  text: string;
}

/** Ends the statement in hand. `Assembly.statement` turns it into a diagnostic. */
export class StatementError {
  constructor(
    readonly code: string,
    readonly message: string,
    /** Index into the line's text. */
    readonly at: number,
    readonly length = 1,
    readonly hint?: string,
  ) {}
}

export class Scanner {
  constructor(
    readonly text: string,
    public at = 0,
  ) {}

  /** The next character, or "" at the end. */
  peek(): string {
    return this.text.charAt(this.at);
  }

  accept(token: string): boolean {
    if (!this.text.startsWith(token, this.at)) return false;
    this.at += token.length;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.unexpected(`'${token}'`);
  }

  /** Takes what a sticky (`y`) pattern matches here. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at += match[0].length;
    return match ?? undefined;
  }

  skipBlanks(): void {
    this.match(/\s+/y);
  }

  /** Whether the field ends here: what follows a blank is a remark. */
  atFieldEnd(): boolean {
    return this.peek().trim() === "";
  }

  expectFieldEnd(): void {
    if (!this.atFieldEnd()) this.unexpected("the end of the operands");
  }

  /** Underlines from `start` to the cursor. */
  fail(code: string, message: string, start = this.at, hint?: string): never {
    throw new StatementError(code, message, start, Math.max(this.at - start, 1), hint);
  }

  unexpected(wanted: string): never {
    const found = this.atFieldEnd() ? "" : `, not '${this.peek()}'`;
    this.fail("SYNTAX", `expected ${wanted}${found}`);
  }
}
