// Writes fields that share bytes. Views of one record agree, so a difference means that one of them
// was changed, and writing either would silently undo the other.
import { floatValue } from "../floats.ts";
import type { Node, Plan } from "../plan/node.ts";

export interface Placed {
  node: Node;
  address: number;
  bytes: Uint8Array;
}

const MINUS_SIGNS = [0xb, 0xd];

function signed(digits: string, negative: boolean): string {
  const significant = digits.replace(/^0+/, "");
  return significant && negative ? `-${significant}` : significant;
}

/** Equal for any two spellings of one number: plus signs, zones and padding may differ. */
function numberKey(bytes: Uint8Array, { field }: Node, { characters }: Plan): string {
  if (bytes.every((byte) => byte === characters.blank)) return "";
  if (field.kind === "float") return String(floatValue(new DataView(bytes.buffer), field));
  if (field.kind === "packed") {
    const nibbles = [...bytes].flatMap((byte) => [byte >> 4, byte & 0xf]);
    const sign = nibbles.pop() ?? 0;
    return signed(nibbles.join(""), MINUS_SIGNS.includes(sign));
  }
  const text = String.fromCharCode(...bytes.map((byte) => characters.ascii[byte]));
  if (field.kind === "edited" && !field.picture.includes("S")) {
    return signed(text.replace(/\D/g, ""), /-|CR|DB/.test(text));
  }
  const zones = [...bytes].filter((_, index) => !"+-.".includes(text[index]));
  const zoned = zones.map((byte) => characters.zones[byte]);
  const negative = text.includes("-") || zoned.some((byte) => MINUS_SIGNS.includes(byte >> 4));
  return signed(zoned.map((byte) => byte & 0xf).join(""), negative);
}

function hasOneSpelling({ node }: Placed): boolean {
  return !["packed", "zoned", "edited", "float"].includes(node.field.kind);
}

/** Returns two fields that disagree, if any do. Text goes first, as it gives its bytes exactly. */
export function writeOverlaps(
  record: Uint8Array,
  values: Placed[],
  plan: Plan,
): Node[] | undefined {
  const owners: (Node | undefined)[] = new Array(record.length);
  const exact = values.filter(hasOneSpelling);
  for (const value of [...exact, ...values.filter((each) => !hasOneSpelling(each))]) {
    const { node, address, bytes } = value;
    const merged = bytes.map((byte, index) =>
      owners[address + index] ? record[address + index] : byte,
    );
    const differs = merged.findIndex((byte, index) => byte !== bytes[index]);
    const rival = owners[address + differs];
    if (differs >= 0 && rival) {
      const same =
        !hasOneSpelling(value) &&
        numberKey(merged, node, plan) === numberKey(bytes.slice(), node, plan);
      if (!same) return [rival, node];
    }
    record.set(merged, address);
    // Text from which low values were trimmed does not know what its padding was.
    const trimmed = plan.options.trim === "low-values" && node.field.kind === "text";
    const known = trimmed
      ? bytes.findLastIndex((byte) => byte !== plan.characters.blank) + 1
      : bytes.length;
    owners.fill(node, address, address + known);
  }
  return undefined;
}
