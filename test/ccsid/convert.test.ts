import { expect, test } from "vitest";
import { convert, decode, encode, loadCcsid } from "../../sdk/ccsid/index.ts";

const bytes = (hex) => new Uint8Array(Buffer.from(hex.replaceAll(" ", ""), "hex"));

test("converts between strings and CCSIDs", async () => {
  expect(encode("Héllo [1]", 37)).toEqual(bytes("C8 51 93 93 96 40 BA F1 BB"));
  expect(decode(bytes("C8 51 93 93 96 40 AD F1 BD"), "IBM-1047")).toBe("Héllo [1]");
  expect(convert(bytes("BA BB"), 37, 1047)).toEqual(bytes("AD BD"));
  await loadCcsid(5026);
  expect(encode("A日本", 930)).toEqual(bytes("C1 0E 4562 4566 0F"));
  expect(decode(bytes("C1 0E 4562 4566 0F"), 930)).toBe("A日本");
});
