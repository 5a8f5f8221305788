// The values that only ESCON-era and later statements have.
import { MANAGED } from "../topology.ts";
import {
  all,
  BYTE,
  byCss,
  cssOf,
  DEVICE_NUMBER,
  decimal,
  type Form,
  form,
  hexadecimal,
  listOf,
  NAME,
  range,
  several,
  word,
} from "./values.ts";

export const SYSTEM = form("(type,number)", (value) => word("", /^\d{4}$/).read(listOf(value)[0]));
export const PCHID = hexadecimal(3);
export const ADDRESS = range(DEVICE_NUMBER, 256);
export const UNIT_NUMBERS = several("1 to 8 control unit numbers", DEVICE_NUMBER, 8);
export const PATH_TYPE = word("a type of channel path", /^[A-Z0-9]{2,3}$/);
const SET = decimal(0, 3);

export const PATH_IDS = form("(CSS(n),id), or a path id", (value) => {
  const items = listOf(value);
  const inner = items.length === 1 && cssOf(listOf(items[0])[0]) ? listOf(items[0]) : items;
  const css = cssOf(inner[0]);
  if (css)
    return inner.length === 2 && BYTE.read(inner[1])
      ? { css, ids: [BYTE.read(inner[1]) as string] }
      : undefined;
  // Older decks define several paths at once, each perhaps with its channel number.
  const ids = all(items, (item) => BYTE.read(listOf(item)[0]));
  return ids && { css: [0], ids };
});

function perCss<T>(expected: string, item: Form<T>): Form<{ css?: number; values: T[] }[]> {
  return form(expected, (value) => {
    const groups = byCss(value)?.map(({ css, items }) => ({
      css,
      values: all(items.length === 1 ? listOf(items[0]) : items, item.read),
    }));
    return groups?.every(({ values }) => values?.length)
      ? (groups as { css?: number; values: T[] }[])
      : undefined;
  });
}

export const UNIT_PATHS = perCss(
  "((CSS(n),id,...),...), or path ids",
  form("", (value) => (value === MANAGED ? value : BYTE.read(value))),
);
export const LINKS = perCss(
  "a link address of 2 or 4 digits, or **, for each path",
  word("", /^(\*\*|\*{4}|[0-9A-F]{2}|[0-9A-F]{4})$/),
);
export const DEVICE_PARTITIONS = perCss("((CSS(n),name,...),...), or names", NAME);
export const SETS = perCss("a set from 0 to 3, or ((CSS(n),set),...)", SET);
export const PREFERRED_PATH = form("a path id", (value) => UNIT_PATHS.read(value)?.[0].values[0]);
