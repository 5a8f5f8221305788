import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../cli/greenbar.ts";

/** A white page, and one whose top row is black. */
const PAGES = Buffer.from("P4\n8 2\n\x00\x00P4\n8 2\n\xff\x00", "latin1");

export default function (visit) {
  test("pages, zooms, turns and converts", async () => {
    const visitor = await visit("images");
    const canvas = visitor.page.locator("canvas");
    const picture = () =>
      canvas.evaluate((element) => {
        const { data } = element.getContext("2d").getImageData(0, 0, element.width, 1);
        const row = data.filter((_, at) => at % 4 === 0).join(" ");
        return `${element.style.width}: ${row}`;
      });
    await visitor.text(".viewer .status").toBe("AFP · G4 · 1700 × 2200 · 200 dpi");
    expect(String((await visitor.download("Download")).bytes)).toMatch(/^%PDF/);

    const folder = scratchFolder({ "two.pbm": PAGES, "photo.jpg": Buffer.from("ffd8ffe0", "hex") });
    await visitor.drop(join(folder, "two.pbm"));
    await visitor.text(".viewer .status").toContain("8 × 2");
    await visitor.labelled("Zoom").selectOption("400");
    await visitor.press("Next page");
    await visitor.until(picture).toBe("32px: 0 0 0 0 0 0 0 0");
    await visitor.press("Turn right");
    await visitor.until(picture).toBe("8px: 255 0");
    await visitor.labelled("Convert to").selectOption("PBM");
    expect((await visitor.download("Download")).bytes).toEqual(PAGES);

    await visitor.drop(join(folder, "photo.jpg"));
    await visitor.text(".notice.error").toContain("this is a JPEG file");
  });
}
