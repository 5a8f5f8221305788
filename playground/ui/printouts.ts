// The spooled files of a run, each as text and as PDF to download.
import { spooledPdf } from "../../sdk/system/spool/pdf.ts";
import { type SpooledFile, spooledText } from "../../sdk/system/spool/spooled-file.ts";
import { button } from "./controls.ts";
import { counted, h } from "./dom.ts";
import { download } from "./files.ts";

/** A program can close a printer file thousands of times. */
const MOST_LISTED = 20;

export class Printouts {
  readonly element = h("div", { class: "printouts", hidden: true });

  constructor(private readonly fail: (error: unknown) => void) {}

  clear(): void {
    this.element.replaceChildren();
    this.element.hidden = true;
  }

  add(file: SpooledFile): void {
    const name = `${file.name}-${file.number}`;
    const savePdf = (): Promise<void> =>
      spooledPdf(file).then((bytes) => download(`${name}.pdf`, bytes), this.fail);
    const row = h(
      "div",
      {},
      h("span", {}, `Printed ${file.name}, ${counted(file.pages.length, "page")}`),
      button(`${name}.txt`, () => download(`${name}.txt`, spooledText(file))),
      button(`${name}.pdf`, savePdf),
    );
    this.element.prepend(row);
    this.element.children[MOST_LISTED]?.remove();
    this.element.hidden = false;
  }
}
