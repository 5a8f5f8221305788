// The order entry example, by keyboard and by mouse.
import { expect, test } from "vitest";

const ROWS = ".display-rows";

export function screenTests(visit) {
  test("an order is typed, corrected, picked for and printed, with the keyboard alone", async () => {
    const visitor = await visit("rpg?example=orders");
    const { keyboard } = visitor.page;
    await visitor.text(ROWS).toContain("Order Entry");
    await keyboard.insertText("<b>Café</b>\tribbon3");
    await keyboard.press("Tab");
    await keyboard.type("none\n");
    await visitor.text(ROWS).toContain("There is no item NONE");
    await visitor.text(".display-rows .reverse").toBe("NONE  ");
    await keyboard.press("Control+Enter");
    await keyboard.type("x");
    await visitor.text(".display [role=alert]").toBe("Field requires numeric characters.");
    // None of these waits for its screen.
    for (const key of ["Alt+4", "PageDown", "1", "Enter", "F6"]) await keyboard.press(key);
    // Three ribbons at 12.40, and a box of cards at 19.95.
    await visitor
      .text("[role=log]")
      .toMatch(/<b>Café<\/b>.*RIBBON .* 37\.20.*CARD80 .*Total due +\$57\.15/s);
    const { name, bytes } = await visitor.download("INVOICE-1.pdf");
    expect([name, String(bytes.subarray(0, 4))]).toEqual(["INVOICE-1.pdf", "%PDF"]);
    await visitor.press("F3");
    await visitor.text(".output .status").toContain("Ended normally");
  });

  test("a click moves the cursor, Esc and Tab leave the screen, and Stop ends the wait", async () => {
    const visitor = await visit("rpg?example=orders");
    const { page } = visitor;
    await visitor.text(ROWS).toContain("Order Entry");
    const box = await page.locator(ROWS).boundingBox();
    await page.mouse.click(box.x + (box.width * 10.5) / 80, box.y + (box.height * 8.5) / 24);
    await visitor.text(".display-status").toContain("9/11");
    for (const key of ["Escape", "Tab"]) await page.keyboard.press(key);
    expect(await page.locator(":focus").textContent()).toBe("Enter");
    await visitor.press("Stop");
    await visitor.text(".output .status").toBe("Stopped");
    expect(await page.locator(".display").isVisible()).toBe(false);
  });
}
