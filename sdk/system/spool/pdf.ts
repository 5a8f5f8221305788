// A spooled file as PDF, in Courier at ten characters and six lines to the inch.
import type { SpooledFile } from "./spooled-file.ts";

/** In points. */
const FONT_SIZE = 12;
const CHARACTER_WIDTH = 7.2;
const LINE_HEIGHT = 12;
const MARGIN = 36;
/** A second stroke falls a little to the right, which makes the same text bold. */
const OVERPRINT_SHIFT = 0.4;

/** A standard font has the characters of Windows-1252. Any other becomes a question mark. */
function literal(text: string): string {
  const known = text.replace(/[^ -~\u00a0-\u00ff€]/gu, "?").replaceAll("€", "\x80");
  return `(${known.replace(/[\\()]/g, "\\$&")})`;
}

/** The PDF library is loaded by the first call. */
export async function spooledPdf(file: SpooledFile): Promise<Uint8Array> {
  const { PDFDocument, PDFName } = await import("@cantoo/pdf-lib");
  const pdf = await PDFDocument.create({ updateMetadata: false });
  const { context } = pdf;
  pdf.setTitle(file.name);
  const font = context.register(
    context.obj({
      Type: "Font",
      Subtype: "Type1",
      BaseFont: "Courier",
      Encoding: "WinAnsiEncoding",
    }),
  );
  const width = file.pageWidth * CHARACTER_WIDTH + 2 * MARGIN;
  const height = file.pageLength * LINE_HEIGHT + 2 * MARGIN;
  const shown = (text: string, line: number, shift = 0): string =>
    text === ""
      ? ""
      : `1 0 0 1 ${MARGIN + shift} ${height - MARGIN - line * LINE_HEIGHT} Tm ${literal(text)} Tj\n`;
  const contents = file.pages.map((lines) =>
    lines.map((text, index) => shown(text, index + 1)).join(""),
  );
  for (const { page, line, text } of file.overprints)
    contents[page - 1] += shown(text, line, OVERPRINT_SHIFT);
  for (const content of contents) {
    const { node } = pdf.addPage([width, height]);
    node.setFontDictionary(PDFName.of("F"), font);
    node.set(
      PDFName.of("Contents"),
      context.register(context.flateStream(`BT /F ${FONT_SIZE} Tf\n${content}ET`)),
    );
  }
  return pdf.save();
}
