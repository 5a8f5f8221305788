// Finds and starts Chromium, and serves files to it from loopback under a strict policy.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const VITE = fileURLToPath(new URL("../../node_modules/vite/bin/vite.js", import.meta.url));
export const STRICT_POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "chrome.exe",
];
const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};

async function packagedBrowser() {
  if (process.platform !== "linux" || process.arch !== "x64")
    throw new Error("No browser was found. Install Chrome or Chromium, or set CHROME_PATH.");
  // This makes the package unpack the system libraries and fonts that it brings along.
  process.env.AWS_EXECUTION_ENV ??= "AWS_Lambda_nodejs20.x";
  return (await import("@sparticuz/chromium")).default.executablePath();
}

export async function launchBrowser() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath =
    process.env.CHROME_PATH ||
    [...onPath, ...USUAL_PLACES].find(existsSync) ||
    (await packagedBrowser());
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Serves `folder` under the path `base`. `sent` has the body of each file that was asked for. */
export async function serve(
  folder,
  { base = "/", headers = { "content-security-policy": STRICT_POLICY } } = {},
) {
  const sent = new Map();
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(request.url.split("?")[0]).replace(/\/$/, "/index.html");
    const file = join(folder, normalize(`/${path.slice(base.length)}`));
    const body = path.startsWith(base) && (await readFile(file).catch(() => undefined));
    if (!body) return response.writeHead(path === "/favicon.ico" ? 204 : 404).end();
    sent.set(path, body);
    response.writeHead(200, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      ...headers,
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}${base}`, sent, close };
}

/** A page with empty storage. `faults` gathers its errors, and its requests to anywhere else. */
export async function openPage(browser, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(`${error.message}\n${error.stack}`));
  page.on(
    "console",
    (message) =>
      message.type() === "error" && faults.push(`${message.text()} (${message.location().url})`),
  );
  context.on("request", (request) => {
    if (!/^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()))
      faults.push(`a request to ${request.url()}`);
  });
  return { page, faults, close: () => context.close() };
}
