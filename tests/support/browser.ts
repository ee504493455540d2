// Opens files in the Chromium that is on the PATH.
import { existsSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

/** These keep the browser itself from calling home. */
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export type OpenPage = (file: string, options?: BrowserContextOptions) => Promise<Page>;

/**
 * One browser for the tests of a file. A test fails if its page asks for anything but itself, opens a dialog, throws,
 * or logs an error, as it does for a breach of its own policy.
 */
export function useBrowser(): OpenPage {
  let browser: Browser | undefined;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  });
  afterAll(() => browser?.close());

  return async (file, options) => {
    const context = await browser!.newContext({ offline: true, viewport: { width: 1360, height: 860 }, ...options });
    const page = await context.newPage();
    const address = pathToFileURL(file).href;
    const problems: string[] = [];
    context.on("request", (request) => request.url().split("#")[0] === address || problems.push(request.url()));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("pageerror", (error) => problems.push(String(error)));
    page.on("dialog", (dialog) => problems.push(dialog.message()) && dialog.dismiss());
    onTestFinished(async () => {
      await context.close();
      expect(problems).toEqual([]);
    });
    await page.goto(address);
    return page;
  };
}

function findChromium(): string {
  const found = (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, "chromium"))
    .find((file) => existsSync(file));
  if (!found) throw new Error("the tests need `chromium` on the PATH");
  return found;
}
