// What JavaScript callers pass by mistake is a GreenbarError that says what is needed.
import { expect, test } from "vitest";
import { createGddm, pickSegment, toPdf, toPng, toSvg } from "../../sdk/gddm/index.ts";
import { readImage, toImageData } from "../../sdk/image/index.ts";
import { checkDeck, drawDiagram } from "../../sdk/iocp/index.ts";
import { parseLayout } from "../../sdk/layouts/parse.ts";
import { createSystem360 } from "../../sdk/machines/index.ts";

const buffer = new ArrayBuffer(16);
const [page] = readImage(new TextEncoder().encode("P1 1 1 1\n")).pages;

test.each([
  ["parseLayout", () => parseLayout(buffer), "Uint8Array"],
  ["checkDeck", () => checkDeck(buffer), "Uint8Array"],
  ["restore", () => createSystem360().restore(buffer), "Uint8Array"],
  ["readImage", () => readImage("claim.afp"), "Uint8Array"],
  ["toImageData", () => toImageData(page), "decode()"],
  ["drawDiagram", () => drawDiagram("         CHPID PATH=40"), "readDeck"],
  ["toSvg", () => toSvg(createGddm()), "picture()"],
  ["toPng", () => toPng(createGddm()), "picture()"],
  ["toPdf", () => toPdf(createGddm()), "picture()"],
  ["pickSegment", () => pickSegment(createGddm(), { x: 0, y: 0 }), "picture()"],
])("%s", async (_, call, needed) => {
  await expect(async () => call()).rejects.toMatchObject({
    code: "BAD_ARGUMENT",
    message: expect.stringContaining(needed),
  });
});
