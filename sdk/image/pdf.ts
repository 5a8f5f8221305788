// Writes PDF in which each page is one image. PDF readers decode fax data themselves, so stored
// G4 goes in unchanged.
import type { PDFDocument, PDFPage, PDFRef } from "@cantoo/pdf-lib";
import type { Bitmap } from "./bitmap.ts";
import { encodeFax } from "./fax/encoder.ts";
import type { Page } from "./page.ts";
import { ASSUMED_RESOLUTION, type Compression, type Writer } from "./writer.ts";

const POINTS_PER_INCH = 72;
/** The parameter K of CCITTFaxDecode. */
const K_VALUES: Partial<Record<Compression, number>> = { g4: -1, g3: 0, "g3-2d": 4 };

type Entries = { [name: string]: string | number | boolean | number[] | Entries };

function imageOf(bitmap: Bitmap, compression: Compression, g4: Page["g4"]): [Uint8Array, Entries] {
  if (compression === "none") return [bitmap.data, { Decode: [1, 0] }];
  const stored = compression === "g4" ? g4 : undefined;
  const DecodeParms = {
    K: K_VALUES[compression] ?? -1,
    Columns: bitmap.width,
    Rows: bitmap.height,
    EndOfLine: compression !== "g4",
    BlackIs1: stored?.inverted ?? false,
  };
  return [
    stored?.data ?? encodeFax(bitmap, { coding: compression }),
    { Filter: "CCITTFaxDecode", DecodeParms },
  ];
}

/** The library's `addPage` walks all the pages before, which a long document cannot afford. */
export function appendPage(pdf: typeof import("@cantoo/pdf-lib"), document: PDFDocument): PDFPage {
  const page = pdf.PDFPage.create(document);
  page.node.setParent(document.catalog.get(pdf.PDFName.of("Pages")) as PDFRef);
  document.catalog.Pages().pushLeafNode(page.ref);
  return page;
}

export async function pdfWriter(compression: Compression): Promise<Writer> {
  const pdf = await import("@cantoo/pdf-lib");
  // Without dates, the same pages always give the same bytes.
  const document = await pdf.PDFDocument.create({ updateMetadata: false });
  return {
    add(bitmap, g4) {
      const { width, height, resolution = ASSUMED_RESOLUTION } = bitmap;
      const [data, coding] = imageOf(bitmap, compression, g4);
      const image = document.context.stream(data, {
        Type: "XObject",
        Subtype: "Image",
        Width: width,
        Height: height,
        ColorSpace: "DeviceGray",
        BitsPerComponent: 1,
        ...coding,
      });
      const across = (width * POINTS_PER_INCH) / resolution.x;
      const down = (height * POINTS_PER_INCH) / resolution.y;
      const page = appendPage(pdf, document);
      page.setSize(across, down);
      page.node.setXObject(pdf.PDFName.of("Scan"), document.context.register(image));
      page.pushOperators(pdf.scale(across, down), pdf.drawObject("Scan"));
    },
    finish: () =>
      document.save({ useObjectStreams: false, addDefaultPage: false, objectsPerTick: 2000 }),
  };
}
