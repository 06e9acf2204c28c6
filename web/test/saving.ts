// Steps that the tests of workspaces and reports share.
import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";
import { chooseFiles } from "./browser";
import { pricesCsv } from "./market";
import { enter, settled } from "./page";

/** Too short for a backtest, so that a test's many reloads are quick. */
export const shortPrices = (names?: string[], seed?: number) => pricesCsv(200, names, seed);

export async function loadPrices(
  page: Page,
  files: Record<string, string> = { "prices.csv": shortPrices() },
): Promise<void> {
  await chooseFiles(page, files);
  await page.getByTestId("headline").waitFor();
  await settled(page);
}

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

export const standing = (page: Page, words: string) =>
  page.getByTestId("saved-standing").getByText(words, { exact: true }).waitFor();

export async function openDialog(page: Page) {
  await page.locator(".saved-button").click();
  return page.getByRole("dialog", { name: "Workspaces" });
}

export async function trySaving(page: Page, name: string): Promise<void> {
  const field = (await openDialog(page)).getByLabel("Workspace name");
  await field.fill(name);
  await field.press("Enter");
}

export async function saveAs(page: Page, name: string): Promise<void> {
  await trySaving(page, name);
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await standing(page, "Saved");
}

export const setValue = (page: Page, value: number) => enter(page, "Value", String(value));

/** Waits until the figures are those of a position of this size. */
export const showsValue = (page: Page, value: number) =>
  page.locator(".risk-caption", { hasText: `worth ${value.toLocaleString("en-US")}` }).waitFor();

export async function downloaded(page: Page, buttonName: string): Promise<{ name: string; text: string }> {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, buttonName).last().click()]);
  return { name: download.suggestedFilename(), text: await readFile(await download.path(), "utf8") };
}

export const databases = (page: Page) =>
  page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name));

/** Saves prices.csv, with a Value of 1,000, as "Desk". */
export async function saveDesk(page: Page): Promise<void> {
  await loadPrices(page);
  await setValue(page, 1000);
  await saveAs(page, "Desk");
}

export const savedNames = (page: Page) => page.locator(".saved-entry .link").allTextContents();

export const filesShown = (page: Page) => page.locator(".file-name").textContent();

/** Writes records straight into IndexedDB. Bytes are given as {bytes: [...]}. */
export function plant(page: Page, dump: string): Promise<unknown> {
  return page.evaluate((text) => {
    const { name, version, stores } = JSON.parse(text, (_, value) =>
      value?.bytes ? Uint8Array.from(value.bytes) : value,
    );
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
      for (const [part, records] of Object.entries<object>(stores)) {
        const store = opening.result.createObjectStore(part);
        for (const [key, record] of Object.entries(records)) store.put(record, key);
      }
    };
    return new Promise((done) => opening.addEventListener("success", () => done(opening.result.close())));
  }, dump);
}
