// /SET, /RESTORE and /CHARCOUNT: defaults that hold for the lines after them. What a copybook
// sets ends with it.
import type { Position, SourceLine } from "../../position.ts";
import { refuse } from "../../report.ts";

/** By keyword, as `DATFMT` or `CCSID(*CHAR)`: the word that it is set to. */
export type Settings = Readonly<Record<string, string | undefined>>;

const SETTINGS = new WeakMap<SourceLine, Settings>();
const KEYWORD =
  /\s*(?:(DATFMT|TIMFMT)(?:\s*\(\s*([^\s)]+)\s*\))?|CCSID\s*\(\s*(\*CHAR|\*UCS2|\*GRAPH)\s*(?::\s*([^\s)]+)\s*)?\))/gy;

export function settingAt({ line }: Position, keyword: string): string | undefined {
  return SETTINGS.get(line)?.[keyword];
}

export class SettingStack {
  /** Each entry has what one /SET of a keyword replaced. */
  private readonly replaced: [keyword: string, word: string | undefined][] = [];

  constructor(public current: Settings | undefined) {}

  mark(line: SourceLine): void {
    if (this.current) SETTINGS.set(line, this.current);
  }

  obey(directive: string, operand: string, at: Position): void {
    const text = operand
      .replace(/\/\/.*/, "")
      .trim()
      .toUpperCase();
    if (directive === "CHARCOUNT") {
      if (text !== "NATURAL" && text !== "STDCHARSIZE")
        refuse(at, "directive", "/CHARCOUNT takes NATURAL or STDCHARSIZE");
      this.current = { ...this.current, CHARCOUNT: `*${text}` };
      return;
    }
    const matches = [...text.matchAll(KEYWORD)];
    const complete = text !== "" && matches.map(([all]) => all).join("") === text;
    if (!complete) refuse(at, "directive", `/${directive} takes CCSID, DATFMT and TIMFMT`);
    for (const [, format, formatWord, subject, ccsid] of matches) {
      const [keyword, word] = [format ?? `CCSID(${subject})`, formatWord ?? ccsid];
      if ((directive === "SET") !== (word !== undefined))
        refuse(at, "directive", "/SET gives a keyword a value, and /RESTORE names it without one");
      if (word !== undefined) this.replaced.push([keyword, this.current?.[keyword]]);
      this.current = { ...this.current, [keyword]: word ?? this.restored(keyword) };
    }
  }

  private restored(keyword: string): string | undefined {
    const index = this.replaced.findLastIndex(([other]) => other === keyword);
    return index < 0 ? this.current?.[keyword] : this.replaced.splice(index, 1)[0][1];
  }
}
