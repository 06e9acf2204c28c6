// Workspaces as they are meant to be used.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { fromRoot } from "../../build/files";
import { accessibilityFaults, chooseFiles, newPage, openSite } from "./browser";
import { headline } from "./page";
import {
  button,
  databases,
  downloaded,
  loadPrices,
  openDialog,
  saveAs,
  saveDesk,
  savedNames,
  setValue,
  shortPrices,
  showsValue,
  standing,
} from "./saving";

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
  await saveDesk(page);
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
  assert.deepEqual(await savedNames(page), ["Desk (2)"]);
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
  await saveDesk(page);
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
  await saveDesk(page);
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
