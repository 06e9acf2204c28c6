// What the browser tests share. Each test gets a fresh profile and server, closed when it ends.
import assert from "node:assert/strict";
import { after, type TestContext } from "node:test";
import axe from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { launchOptions } from "../../build/chromium";
import { fromRoot } from "../../build/files";
import { type Server, type ServerOptions, serve } from "../../build/server";

let browser: Promise<Browser> | undefined;
after(async () => (await browser)?.close());

/** A blank page. The test fails if it throws an error that nothing catches. */
export async function newPage(t: TestContext, options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= chromium.launch(launchOptions());
  const context = await (await browser).newContext({
    viewport: { width: 1440, height: 900 },
    locale: "en-US",
    ...options,
  });
  context.setDefaultTimeout(60_000);
  const errors: string[] = [];
  context.on("weberror", (failure) => errors.push(failure.error().stack ?? failure.error().message));
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, [], "the page threw errors");
  });
  return context.newPage();
}

/** Serves the built site, under a sub-path as many hosts would. */
export async function serveSite(t: TestContext, options: ServerOptions = {}): Promise<Server> {
  const server = await serve(fromRoot("dist/site"), { base: "/tools/risk/", ...options });
  t.after(() => server.close());
  return server;
}

export async function openSite(t: TestContext, options: BrowserContextOptions = {}) {
  const [server, page] = await Promise.all([serveSite(t), newPage(t, options)]);
  await page.goto(server.url);
  return { page, server };
}

/** Gives the page's file input some texts, by file name. */
export async function chooseFiles(page: Page, files: Record<string, string>): Promise<void> {
  const payloads = Object.entries(files).map(([name, text]) => ({
    name,
    mimeType: "text/csv",
    buffer: Buffer.from(text),
  }));
  await page.locator("input[type=file]").first().setInputFiles(payloads);
}

/** Saves dist/screenshots/NAME-WIDTH-THEME.png, wide and narrow, light and dark. */
export async function screenshots(page: Page, name: string): Promise<void> {
  for (const width of [360, 1440]) {
    for (const colorScheme of ["dark", "light"] as const) {
      await page.setViewportSize({ width, height: 900 });
      await page.emulateMedia({ colorScheme });
      await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn, 200))));
      await page.screenshot({ path: fromRoot(`dist/screenshots/${name}-${width}-${colorScheme}.png`), fullPage: true });
    }
  }
}

/** What axe-core finds serious or critical, one line each. */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => (globalThis as unknown as { axe: typeof axe }).axe.run());
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
}
