// Cards three ways: as columns of 12 holes, as the 24 words that the channel moves, and as the
// 160 bytes of a column-binary deck file.
import { type CardCode, COLUMNS } from "../../media/cards.ts";
import { codeOf, holesOf, withParity } from "../bcd.ts";

export const WORDS_PER_CARD = 24;
const COLUMNS_PER_WORD = 36;
const START_OF_CARD = 0x80;

export const CARD_CODE: CardCode = {
  size: 2 * COLUMNS,
  punch(character) {
    const code = codeOf(character);
    return code === undefined ? undefined : [holesOf(code) >> 6, holesOf(code) & 0o77];
  },
};

/** Columns 1 to 72 by rows: 9 left, 9 right, 8 left and so on up to 12 right. */
export function wordsOfCard(image: Uint8Array): number[] {
  return Array.from({ length: WORDS_PER_CARD }, (_, index) => {
    const first = (index % 2) * COLUMNS_PER_WORD;
    let word = 0;
    for (let column = first; column < first + COLUMNS_PER_WORD; column++) {
      const holes = ((image[2 * column] & 0o77) << 6) | (image[2 * column + 1] & 0o77);
      word = word * 2 + ((holes >> (index >> 1)) & 1);
    }
    return word;
  });
}

/** Rows that `words` does not reach have no holes. */
export function columnsOfWords(words: readonly number[]): number[] {
  const columns = new Array<number>(COLUMNS).fill(0);
  words.forEach((word, index) => {
    let column = ((index % 2) + 1) * COLUMNS_PER_WORD;
    for (let rest = word; rest > 0; rest = Math.floor(rest / 2)) {
      columns[--column] |= (rest % 2) << (index >> 1);
    }
  });
  return columns;
}

export function imageOfColumns(columns: readonly number[]): Uint8Array {
  const halves = columns.flatMap((holes) => [holes >> 6, holes & 0o77]);
  const image = Uint8Array.from(halves, (half) => withParity(half, true));
  image[0] |= START_OF_CARD;
  return image;
}
