// The cells of a display: a character and an attribute for each.
import { encodingOf } from "../../compiler/ccsids.ts";
import { encodeText } from "../messages/descriptions.ts";
import { Attribute, isAttribute, isHidden, styleOf } from "./attributes.ts";
import { positionOf, type StyleRun } from "./screen.ts";

/** Controls, and what would break a row or turn its direction. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u;
const ALL_UNPRINTABLE = new RegExp(UNPRINTABLE, "gu");

export function printableText(text: string): string {
  return text.replace(ALL_UNPRINTABLE, (found) => " ".repeat(found.length));
}

export class Canvas {
  private readonly characters: string[];
  private readonly attributes: Uint8Array;
  /** Where a display would hold an attribute byte in place of a character. */
  private readonly marks: Uint8Array;

  constructor(
    readonly rows: number,
    readonly columns: number,
    private readonly ccsid: number,
    under?: Canvas,
  ) {
    const size = rows * columns;
    const base = under?.rows === rows ? under : undefined;
    this.characters = base?.characters.slice() ?? new Array(size).fill(" ");
    this.attributes = base?.attributes.slice() ?? new Uint8Array(size).fill(Attribute.Normal);
    this.marks = base?.marks.slice() ?? new Uint8Array(size);
  }

  clear(cell: number, length: number): void {
    this.characters.fill(" ", cell, cell + length);
    this.attributes.fill(Attribute.Normal, cell, cell + length);
    this.marks.fill(0, cell, cell + length);
  }

  /** An attribute byte in the text shows as a blank, and changes the look of what follows it. */
  write(cell: number, text: string, given: number): void {
    const { characters, attributes, marks } = this;
    const end = Math.min(cell + text.length, characters.length);
    let attribute = given;
    if (cell > 0 && characters[cell - 1] === " ") marks[cell - 1] = given;
    for (let at = Math.max(cell, 0); at < end; at++) {
      const character = text[at - cell];
      const isControl = (character < " " || character > "~") && UNPRINTABLE.test(character);
      const byte = isControl ? (encodingOf(this.ccsid).get(character) ?? 0) : 0;
      marks[at] = isAttribute(byte) ? byte : 0;
      attribute = marks[at] || attribute;
      const isBlank = marks[at] !== 0 || isHidden(attribute);
      characters[at] = isControl || isBlank ? " " : character;
      attributes[at] = isBlank ? Attribute.Normal : attribute;
    }
    if (characters[end] === " ") marks[end] ||= Attribute.Normal;
  }

  lines(): string[] {
    const { rows, columns, characters } = this;
    return Array.from({ length: rows }, (_, row) =>
      characters.slice(row * columns, (row + 1) * columns).join(""),
    );
  }

  styles(): StyleRun[] {
    const { attributes, columns } = this;
    const runs: StyleRun[] = [];
    for (let start = 0, end = 1; start < attributes.length; start = end++) {
      const attribute = attributes[start];
      while (end % columns > 0 && attributes[end] === attribute) end++;
      if (attribute !== Attribute.Normal)
        runs.push(
          Object.assign(positionOf(start, columns), { length: end - start }, styleOf(attribute)),
        );
    }
    return runs;
  }

  /** As the Read Screen command gives it: EBCDIC, with the attribute bytes in their cells. */
  image(): Uint8Array {
    const text = this.characters.map((character) => character.replace(/\p{Cs}/u, "?")).join("");
    return encodeText(text, this.ccsid).map((byte, cell) => this.marks[cell] || byte);
  }
}
