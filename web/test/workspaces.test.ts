// Workspaces as they are meant to be used, and the two forms of format 1.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { fromRoot, readText } from "../../build/files";
import { fromFile, toFile } from "../app/saved/format";
import { accessibilityFaults, chooseFiles, newPage, openSite } from "./browser";
import { headline, settled } from "./page";
import {
  button,
  databases,
  downloaded,
  loadPrices,
  openDialog,
  saveAs,
  setValue,
  shortPrices,
  showsValue,
  standing,
} from "./saving";

const fixture = readText("web/test/fixtures/format-1.tailgauge");

const names = (page: Page) => page.locator(".saved-entry .link").allTextContents();

test("nothing is stored before the first save; after it, every change is, with no request", async (t) => {
  const { page, server } = await openSite(t);
  await loadPrices(page);
  const requests = server.requests.length;
  await (await openDialog(page)).getByRole("button", { name: "Close" }).click();
  assert.deepEqual(await databases(page), []);
  assert.equal(await page.evaluate(() => localStorage.length + sessionStorage.length), 0);

  await saveAs(page, "Desk");
  await setValue(page, 250_000);
  await standing(page, "Saved");
  const before = await headline(page);
  assert.deepEqual(server.requests.slice(requests), []);

  await page.evaluate(() => navigator.serviceWorker.ready);
  await server.close();
  await page.reload();
  await showsValue(page, 250_000);
  assert.equal(await headline(page), before);
  await standing(page, "Saved");
});

test("workspaces are renamed, duplicated, opened and deleted, one or all", async (t) => {
  const { page } = await openSite(t);
  await loadPrices(page);
  await setValue(page, 1000);
  await saveAs(page, "Desk");
  const dialog = await openDialog(page);
  await button(page, "Duplicate Desk").click();
  await button(page, "Rename Desk copy").click();
  await dialog.getByLabel("Workspace name").fill("Desk");
  await button(page, "Rename").click();
  await button(page, "Open Desk (2)").waitFor();
  assert.deepEqual(await accessibilityFaults(page), []);
  await button(page, "Open Desk (2)").click();
  await dialog.waitFor({ state: "detached" });
  await setValue(page, 2000);

  await openDialog(page);
  await button(page, "Open Desk").click();
  await showsValue(page, 1000);
  await openDialog(page);
  await button(page, "Delete Desk").click();
  await button(page, "Delete").click();
  await dialog.getByLabel("Workspace name").waitFor();
  await page.reload();
  await page.getByRole("button", { name: /^Desk \(2\)/ }).click();
  await showsValue(page, 2000);

  await openDialog(page);
  assert.deepEqual(await names(page), ["Desk (2)"]);
  await button(page, "Delete everything").click();
  await button(page, "Delete").click();
  await dialog.getByRole("list").waitFor({ state: "detached" });
  await button(page, "Close").click();
  await setValue(page, 3000);
  assert.deepEqual(await databases(page), []);
  assert.equal(await page.evaluate(() => sessionStorage.length), 0);
});

test("neither a sample nor a link's settings write over a saved workspace", async (t) => {
  const { page, server } = await openSite(t);
  await loadPrices(page);
  await setValue(page, 1000);
  await saveAs(page, "Desk");
  await page.getByRole("link", { name: "Options" }).click();
  await page.getByRole("button", { name: /Try a simulated/ }).click();
  await button(page, "Save").waitFor();

  const linked = await page.context().newPage();
  await page.close();
  await linked.goto(`${server.url}#risk?value=5`);
  await linked.getByRole("button", { name: /^Desk/ }).click();
  await showsValue(linked, 1000);

  const bookmarked = await page.context().newPage();
  await bookmarked.goto(`${server.url}#risk?value=1000`);
  await showsValue(bookmarked, 1000);
});

test("the top bar's tools cover nothing at any width", async (t) => {
  const { page } = await openSite(t);
  await loadPrices(page);
  await saveAs(page, "A workspace with a rather long name");
  for (const width of [360, 620, 1020, 1130, 1280, 1410]) {
    await page.setViewportSize({ width, height: 800 });
    const spill = await page
      .locator(".top-tools")
      .evaluate((tools) =>
        Math.max(
          ...[...tools.querySelectorAll(":scope > .button")].map(
            (tool) => tools.getBoundingClientRect().left - tool.getBoundingClientRect().left,
          ),
        ),
      );
    assert.ok(spill < 1, `${spill} px at ${width}`);
  }
});

test("the single file saves and restores from disk", async (t) => {
  const page = await newPage(t);
  await page.goto(pathToFileURL(fromRoot("dist/tailgauge.html")).href);
  await loadPrices(page);
  await setValue(page, 1000);
  await saveAs(page, "Desk");
  await page.reload();
  await showsValue(page, 1000);
  await button(page, "Report").click();
  assert.match((await downloaded(page, "Report, HTML")).text, /\.panel \{.*data:image\/png/s);
});

test("an export opens in another browser with the same figures, and stores nothing", async (t) => {
  const { page, server } = await openSite(t);
  await chooseFiles(page, {
    "prices.csv": shortPrices(["Stocks", "Gold"]),
    "w.csv": "Ticker,Weight\nStocks,0.7\nGold,0.3",
  });
  await page.getByRole("table", { name: "Holdings" }).waitFor();
  await page.getByRole("link", { name: "Risk", exact: true }).click();
  await setValue(page, 5000);
  await openDialog(page);
  const { name, text } = await downloaded(page, "Export");
  assert.equal(name, "prices.tailgauge");

  const other = await newPage(t);
  await other.goto(server.url);
  await loadPrices(other, { "prices.csv": shortPrices(["Unsaved"]) });
  await chooseFiles(other, { [name]: text });
  await showsValue(other, 5000);
  assert.equal(await headline(other), await headline(page));
  assert.deepEqual(await databases(other), []);
  await button(other, "Bring it back").click();
  await other.getByRole("heading", { name: "Unsaved", exact: true }).waitFor();
});

/** The fixture holds 60% of A and 40% of B, worth 100,000, at 95%, by plain historical simulation. */
async function assertFixtureShown(page: Page): Promise<void> {
  await showsValue(page, 100_000);
  await settled(page);
  // Of its 100 days, the worst six are losses of 3% for A and 1% for B, which is 2.2% together.
  assert.match(await headline(page), /1 day in 20.* 2\.20% \(2,200\).* 2\.20% \(2,200\)/);
  await page.getByRole("link", { name: "Options" }).click();
  assert.equal(await page.getByLabel("Quantity, row 1").inputValue(), "250");
}

test("a file of format 1 opens", async (t) => {
  const { page } = await openSite(t);
  await chooseFiles(page, { "old.tailgauge": fixture });
  await assertFixtureShown(page);
  assert.deepEqual(JSON.parse(toFile(fromFile("old", fixture))), JSON.parse(fixture));
});

/** Writes records straight into IndexedDB. Bytes are given as {bytes: [...]}. */
function plant(page: Page, dump: string): Promise<unknown> {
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

const database = readText("web/test/fixtures/format-1.database.json");

test("a database of format 1 opens", async (t) => {
  const { page } = await openSite(t);
  await plant(page, database);
  await page.reload();
  await assertFixtureShown(page);
});

for (const [what, change, message] of [
  ["database", ['"version": 1', '"version": 2'], /newer Tailgauge has stored/],
  ["saved workspace", ['"format": 1', '"format": 2'], /has format 2/],
] as const) {
  test(`a newer ${what} is left alone, and the calculator works`, async (t) => {
    const { page } = await openSite(t);
    await plant(page, database.replace(change[0], change[1]));
    await page.reload();
    await loadPrices(page);
    await (await openDialog(page)).getByLabel("Workspace name").waitFor();
    await button(page, what === "database" ? "Save" : "Open Format 1")
      .last()
      .click();
    await page.getByRole("dialog").getByText(message).waitFor();
  });
}

test("a newer or damaged file is refused, and changes nothing", async (t) => {
  const { page } = await openSite(t);
  await loadPrices(page);
  await setValue(page, 1000);
  await saveAs(page, "Desk");
  const before = await headline(page);
  const sound = fromFile("old", fixture);
  const flawed = (state: object) => toFile({ ...sound, state: { ...sound.state, ...state } });
  const cases: [string, RegExp][] = [
    [fixture.replace('"format": 1', '"format": 2'), /from a newer Tailgauge/],
    [fixture.slice(0, 900), /cut short/],
    [fixture.replace("0.6", "0.7"), /checksum/],
    ["null", /not a Tailgauge workspace/],
    [flawed({ book: { book: [null] } }), /part “book”/],
    [flawed({ settings: { horizon: "long" } }), /part “settings”/],
    [toFile({ ...sound, files: [{ name: "a.csv", content: "no numbers" }] }), /could not be opened/],
  ];
  for (const [text, message] of cases) {
    await chooseFiles(page, { "bad.tailgauge": text });
    await page.getByRole("alert").getByText(message).waitFor();
    assert.equal(await headline(page), before);
  }
  await page.reload();
  await showsValue(page, 1000);
  assert.equal(await headline(page), before);
});
