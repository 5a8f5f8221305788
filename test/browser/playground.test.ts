// Builds the playground, serves it under a path with a strict content security policy, and drives
// every page in one browser. A page's tests are a file in pages/, named as its line in the table.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { PAGES } from "../../playground/pages/table.ts";
import { launchBrowser, openPage, serve, VITE } from "./browser.js";
import { Visitor } from "./visitor.ts";

const suites = import.meta.glob("./pages/*.ts", { eager: true, import: "default" });
const folder = mkdtempSync(join(tmpdir(), "greenbar-"));
let browser: Browser;
let site: { url: string; close(): void };

beforeAll(async () => {
  const env = { ...process.env, NODE_ENV: "production" };
  execFileSync(
    process.execPath,
    [VITE, "build", "playground", "--outDir", folder, "--logLevel", "error"],
    { env },
  );
  [browser, site] = await Promise.all([launchBrowser(), serve(folder, { base: "/some/where/" })]);
}, 180_000);

afterAll(async () => {
  await browser?.close();
  site?.close();
  rmSync(folder, { recursive: true });
});

/** Opens `#/ROUTE` as a new visitor. The test fails on any error, refusal or outside request. */
async function visit(route, options) {
  const { page, faults, close } = await openPage(browser, options);
  onTestFinished(async () => {
    await close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${site.url}#/${route}`);
  const visitor = new Visitor(page);
  await visitor.loaded();
  return visitor;
}

for (const name of Object.keys(PAGES)) describe(name, () => suites[`./pages/${name}.ts`](visit));

test("every page fits a phone, in the dark, and names its controls", async () => {
  const visitor = await visit("", { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  const { page } = visitor;
  for (const { title } of Object.values(PAGES)) {
    await page.getByRole("link", { name: title, exact: true }).press("Enter");
    await page.getByRole("heading", { name: title, level: 1 }).waitFor();
    await visitor.loaded();
    expect(await page.evaluate(() => document.documentElement.scrollWidth), title).toBe(360);
    expect(await page.locator("main").ariaSnapshot(), title).not.toMatch(
      /- (button|textbox|combobox|spinbutton)(:|$)/m,
    );
  }
  const scheme = () => page.evaluate(() => getComputedStyle(document.documentElement).colorScheme);
  expect(await scheme()).toBe("dark");
  await visitor.press("Switch between light and dark");
  await page.reload();
  expect(await scheme()).toBe("light");
});
