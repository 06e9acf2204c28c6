// Steps that the tests of the page's frame and its Risk view share.
import type { TestContext } from "node:test";
import type { Page } from "playwright-core";
import { chooseFiles, openSite } from "./browser";

/** Waits until no file is being read and no calculation runs. */
export async function settled(page: Page): Promise<void> {
  await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
  await page.locator('[data-busy="false"]').waitFor();
}

/** Opens the site at a fragment, gives it some files and waits for all that follows. */
export async function openWith(t: TestContext, files: Record<string, string>, fragment = ""): Promise<Page> {
  const { page, server } = await openSite(t, { permissions: ["clipboard-read", "clipboard-write"] });
  if (fragment) await page.goto(server.url + fragment);
  await chooseFiles(page, files);
  await settled(page);
  return page;
}

export async function press(page: Page, button: string | RegExp): Promise<void> {
  await page.getByRole("button", { name: button, exact: true }).click();
  await settled(page);
}

export async function enter(page: Page, field: string, text: string): Promise<void> {
  const input = page.getByRole("textbox", { name: field, exact: true });
  await input.fill(text);
  await input.press("Enter");
  await settled(page);
}

export async function turnTo(page: Page, view: string): Promise<void> {
  await page.getByRole("navigation").getByRole("link", { name: view }).click();
  await settled(page);
}

export const headline = async (page: Page) => (await page.getByTestId("headline").textContent()) ?? "";
