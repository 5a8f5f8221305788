// Writes DDS and fixed-form RPG from short notations, so that tests need not count columns.

/**
 * One line of DDS for each line of text: `R NAME keywords`, `K NAME`, `S`, `O` and `J` likewise;
 * `NAME 7P2 keywords` for a field, with `/I` after the type for its usage; `. keywords` alone.
 */
export function dds(text) {
  const line = (entry) => {
    const [, kind = "", name = "", size = "", type = "", decimals = "", usage = "", keywords] =
      /^(?:([RKSOJ]) )?(?:\.|([\w*#$@]+))? ?(?:(\d+|-)([A-Z]?)(\d*)(?:\/(\w))?(?: |$))?(.*)$/.exec(
        entry,
      );
    const reference = keywords.includes("REFFLD") ? "R" : " ";
    const shape = size.replace("-", "").padStart(5) + type.padEnd(1) + decimals.padStart(2);
    return `     A${" ".repeat(10)}${kind.padEnd(2)}${name.padEnd(10)}${reference}${shape}${usage.padEnd(7)}${keywords}`;
  };
  return text
    .trim()
    .split(/\s*[\n;]\s*/)
    .map(line)
    .join("\n");
}

export const ITEMS = dds(`
  . UNIQUE
  R ITEM
  ITEMNO 5S0 ALIAS(ITEM_NUMBER)
  NAME 10A
  PRICE 7P2 DFT(1.5)
  K ITEMNO`);
