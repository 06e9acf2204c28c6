// Whatever goes wrong with storage, what was saved stays and the calculator works.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { type TestContext, test } from "node:test";
import { type BrowserContext, chromium, type Page } from "playwright-core";
import { launchOptions } from "../../build/chromium";
import { newPage, openSite, serveSite } from "./browser";
import { headline, press } from "./page";
import {
  button,
  downloaded,
  filesShown,
  loadPrices,
  openDialog,
  saveAs,
  saveDesk,
  setValue,
  shortPrices,
  showsValue,
  standing,
  trySaving,
} from "./saving";
import { scratchFolder } from "./scratch";

/** The one way in which saving as you go writes files too. */
async function addToDesk(page: Page, text: string): Promise<void> {
  await loadPrices(page, { "more.csv": text });
  await press(page, "Keep both, joined by date");
  await press(page, "Add to “Desk”");
}

/** Starts a browser whose profile is a folder, and so outlives it. */
async function start(t: TestContext, profile: string, url: string): Promise<Page> {
  const context: BrowserContext = await chromium.launchPersistentContext(profile, {
    ...launchOptions(),
    viewport: { width: 1440, height: 900 },
  });
  context.setDefaultTimeout(60_000);
  t.after(() => context.close());
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

test("a workspace survives a restart of the browser", async (t) => {
  const [profile, server] = [scratchFolder(), await serveSite(t)];
  const first = await start(t, profile, server.url);
  await saveDesk(first);
  const before = await headline(first);
  await first.context().close();

  const second = await start(t, profile, server.url);
  await showsValue(second, 1000);
  assert.equal(await headline(second), before);
  await standing(second, "Saved");
});

test("a full disk is reported, keeps the last save whole, and is recovered from", async (t) => {
  const [server, page] = await Promise.all([serveSite(t), newPage(t)]);
  // With no offline copy, whose size changes as it is made, the workspace is all that is stored.
  await page.context().addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "serviceWorker"));
  await page.goto(server.url);
  const devtools = await page.context().newCDPSession(page);
  const origin = new URL(server.url).origin;
  await loadPrices(page);
  await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 200_000 });
  await setValue(page, 1000);
  await saveAs(page, "Desk");

  // Random remarks, since the browser compresses what it stores.
  const bulky = shortPrices(["Bulky"], 5).replace(
    /.+/g,
    (line, at) => `${line},${at ? `x${randomBytes(3000).toString("hex")}` : "Remark"}`,
  );
  await addToDesk(page, bulky);
  await standing(page, "Not saved");
  await page
    .getByRole("alert")
    .getByText(/no room left/)
    .waitFor();
  await setValue(page, 2000);
  await showsValue(page, 2000);

  const other = await page.context().newPage();
  await other.goto(server.url);
  await showsValue(other, 1000);
  assert.equal(await filesShown(other), "prices.csv");

  await devtools.send("Storage.overrideQuotaForOrigin", { origin });
  await button(page, "Try again").click();
  await standing(page, "Saved");
  await other.reload();
  await showsValue(other, 2000);
  assert.equal(await filesShown(other), "2 files");
});

async function assertWorksUnstored(page: Page): Promise<void> {
  await loadPrices(page);
  await trySaving(page, "Desk");
  await page
    .getByRole("dialog")
    .getByText(/does not let this page store/)
    .waitFor();
  assert.match((await downloaded(page, "Export")).text, /"format": 2/);
  await button(page, "Close").click();
  await setValue(page, 1000);
  await showsValue(page, 1000);
  assert.equal(await page.getByTestId("saved-standing").count(), 0);
}

test("where the browser blocks site data, saving says so and all else works", async (t) => {
  const blocked = { profile: { default_content_setting_values: { cookies: 2 } } };
  const profile = scratchFolder({ "Default/Preferences": JSON.stringify(blocked) });
  await assertWorksUnstored(await start(t, profile, (await serveSite(t)).url));
});

test("the same holds where there is no IndexedDB at all", async (t) => {
  const [server, page] = await Promise.all([serveSite(t), newPage(t)]);
  await page.addInitScript(() => {
    const removal = "delete WorkerGlobalScope.prototype.indexedDB;";
    const Original = Blob;
    Reflect.deleteProperty(window, "indexedDB");
    window.Blob = class extends Original {
      constructor(parts: BlobPart[] = [], options?: BlobPropertyBag) {
        super(options?.type === "text/javascript" ? [removal, ...parts] : parts, options);
      }
    };
  });
  await page.goto(server.url);
  await assertWorksUnstored(page);
});

test("a second tab cannot write over the first, and keeps its own work", async (t) => {
  const { page: first, server } = await openSite(t);
  await saveDesk(first);
  const second = await first.context().newPage();
  await second.goto(server.url);
  await showsValue(second, 1000);
  await second.getByRole("link", { name: "Data" }).click();
  await second.getByRole("link", { name: "Risk", exact: true }).click();

  await setValue(first, 2000);
  await standing(first, "Saved");
  await setValue(second, 3000);
  await second.getByText("was changed in another tab").waitFor();
  await standing(second, "Not saved");
  await button(second, "Save mine as a copy").click();
  await standing(second, "Saved");
  await Promise.all([first.reload(), second.reload()]);
  await Promise.all([showsValue(first, 2000), showsValue(second, 3000)]);

  await openDialog(second);
  await button(second, "Delete everything").click();
  await button(second, "Delete").click();
  await second.getByLabel("Workspace name").waitFor();
  await setValue(first, 4000);
  await first.getByText("was deleted in another tab").waitFor();
  assert.deepEqual(await first.evaluate(() => indexedDB.databases()), []);
});

/** Makes the store's worker run some code after it writes the state, and so before the files and the commit. */
async function afterWritingState(page: Page, code: string): Promise<void> {
  const patch = `{
    const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (...args) {
      const request = put.apply(this, args);
      if (this.name === "state") { ${code} }
      return request;
    };
  }`;
  await Promise.all(page.workers().map((worker) => worker.evaluate(patch)));
}

test("a reload in mid-save finds the save before, whole, and Saved has not been shown", async (t) => {
  const { page } = await openSite(t);
  await saveDesk(page);
  const before = await headline(page);
  // A transaction cannot complete while it has a request.
  await afterWritingState(page, 'const hold = () => { this.count().onsuccess = hold; }; hold(); console.log("held");');
  const held = page.waitForEvent("console", (message) => message.text() === "held");
  await addToDesk(page, shortPrices(["Other"], 7));
  await held;
  await setValue(page, 2000);
  assert.equal(await page.getByTestId("saved-standing").textContent(), "Saving…");
  await page.reload();
  await showsValue(page, 1000);
  assert.deepEqual([await headline(page), await filesShown(page)], [before, "prices.csv"]);
});

for (const [what, code] of [
  ["is aborted", "this.transaction.abort();"],
  ["throws", 'throw new DOMException("The disk has gone.", "UnknownError");'],
] as const) {
  test(`a save that ${what} halfway is undone`, async (t) => {
    const { page } = await openSite(t);
    await saveDesk(page);
    await afterWritingState(page, code);
    await setValue(page, 2000);
    await standing(page, "Not saved");
    await page.reload();
    await showsValue(page, 1000);
  });
}
