// Steps that the tests of privacy, hosting and start-up share.
import assert from "node:assert/strict";
import type { TestContext } from "node:test";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { filesUnder, fromRoot } from "../../build/files";
import type { Server, ServerOptions } from "../../build/server";
import { chooseFiles, newPage, serveSite } from "./browser";
import { shortPrices } from "./saving";

export const singleFile = pathToFileURL(fromRoot("dist/tailgauge.html")).href;

/** The page's styles, script and engine. */
export const assets = filesUnder("dist/site").filter((name) => /^(app|tailgauge)-/.test(name));

export const assetOf = (extension: string) => assets.find((name) => name.endsWith(extension)) as string;

export async function showsFigures(page: Page): Promise<void> {
  await chooseFiles(page, { "prices.csv": shortPrices() });
  await page.getByTestId("headline").filter({ hasText: /\d%/ }).waitFor();
}

/** The engine's first worker starts only once all is loaded. */
export async function visit(page: Page, url: string): Promise<void> {
  await Promise.all([page.waitForEvent("worker"), page.goto(url)]);
}

export async function siteAndPage(t: TestContext, options: ServerOptions = {}) {
  const [server, page] = await Promise.all([serveSite(t, options), newPage(t)]);
  await visit(page, server.url);
  return { server, page };
}

export function assertLightFirstVisit(t: TestContext, server: Server): void {
  t.diagnostic(`A first visit took ${server.bytesSent()} bytes.`);
  assert.equal(server.requests.filter((line) => line.endsWith(".bin")).length, 1);
  assert.ok(server.bytesSent() <= 4_500_000);
}
