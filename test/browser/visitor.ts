// What a person does to a page, by the names that they see.
import { readFileSync } from "node:fs";
import { expect } from "vitest";

const PATIENCE = { timeout: 30_000, interval: 25 };

export class Visitor {
  constructor(page) {
    this.page = page;
  }

  loaded() {
    return this.page.locator("section.page:not([aria-busy]):not([hidden])").waitFor();
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  labelled(name) {
    return this.page.getByLabel(name, { exact: true });
  }

  /** Waits for a value to become as expected: `await visitor.until(read).toBe(1)`. */
  until(read) {
    return expect.poll(read, PATIENCE);
  }

  /** The same for the text of what a selector finds, joined by `|`. */
  text(selector) {
    return this.until(async () => (await this.page.locator(selector).allTextContents()).join("|"));
  }

  async edit(label, text) {
    await this.labelled(label).press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  /** Drops files from the disk, or a folder, on the page. */
  async drop(...files) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await session.send("Input.dispatchDragEvent", { type, x: 300, y: 400, data });
  }

  async download(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
}
