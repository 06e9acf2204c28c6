import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { accessibilityFaults, chooseFiles, openSite, screenshots } from "./browser";
import { pricesCsv, simulatePrices } from "./market";
import { workbook } from "./workbook";

const { dates, series } = simulatePrices(300);
const closes = [...(series[0]?.values ?? [])].map((close) => close.toFixed(2));

/** Newest first, with semicolons, decimal commas, one bad cell and a footer. */
const german = [
  "Datum;Eröffnung;Hoch;Tief;Schluss",
  ...dates
    .map((date, t) => {
      const prices = ["1", "999", "1", t === 7 ? "ca. 5" : closes[t]].join(";").replace(/(\d)\.(\d)/, "$1,$2");
      return `${date.split("-").reverse().join(".")};${prices}`;
    })
    .reverse(),
  "Alle Angaben ohne Gewähr",
].join("\r\n");

const idle = (page: Page) => page.locator('[data-busy="false"]').waitFor();
const summary = (page: Page, text: string) => page.getByTestId("data-summary").getByText(text).waitFor();

async function showData(page: Page) {
  await page.getByRole("navigation").getByText("Data", { exact: true }).click();
  await page.getByTestId("data-summary").waitFor();
}

test("the Data view shows what was assumed, and each control changes it", async (t) => {
  const { page } = await openSite(t);
  await chooseFiles(page, { "Acme.csv": german });
  await showData(page);
  await summary(page, "1 series in 300 daily rows");
  const row = page.getByRole("table", { name: "Series", exact: true }).getByRole("row", { name: /Acme/ });
  assert.match(await row.innerText(), new RegExp(`2024-12-31\\s+100\\s+${Number(closes.at(-1))}`));
  assert.equal(await page.getByLabel("Decimal mark").inputValue(), "comma");
  assert.match(await page.getByRole("table", { name: "Rows left out" }).innerText(), /ca\. 5.*not a number/s);
  await idle(page);
  assert.deepEqual(await accessibilityFaults(page), []);
  await screenshots(page, "data");

  await page.getByLabel("Date order").selectOption("mdy");
  await page.getByText("is no date when read month first").waitFor();
  assert.equal(await page.getByLabel("Date order").inputValue(), "dmy", "a refused change is put back");
  await page.keyboard.press("Escape");

  await page.getByLabel("What Acme holds").selectOption("rates");
  await page.getByText("Taken as interest rates").waitFor();
  await page.getByRole("checkbox", { name: "Hoch" }).click();
  await summary(page, "2 series");
  await page.getByRole("button", { name: "Undo my changes" }).click();
  await page.getByText("Taken as prices: Acme.").waitFor();
});

test("a workbook is joined to a text file, and can be removed again", async (t) => {
  const { page } = await openSite(t);
  await chooseFiles(page, { "index.csv": pricesCsv(300) });
  await showData(page);
  // Over the size at which the unzip library would start workers of its own.
  const long = simulatePrices(9000, ["Fund"], 2);
  const rows = long.dates.map((date, day) => [new Date(date), long.series[0]?.values[day] ?? 0]);
  const buffer = Buffer.from(workbook({ About: [["Notes"]], Daily: [["Date", "<b>Fund</b>"], ...rows] }));
  await page.getByLabel("Join more files").setInputFiles({ name: "fund.xlsx", mimeType: "application/zip", buffer });
  await summary(page, "2 series in 9,001 daily rows");
  await page.getByLabel("What <b>Fund</b> holds").waitFor();
  await page.getByLabel("File", { exact: true }).selectOption("fund.xlsx");
  assert.equal(await page.getByLabel("Sheet", { exact: true }).inputValue(), "Daily");
  await page.getByRole("button", { name: "Remove this file" }).click();
  await summary(page, "1 series in 301 daily rows");
});
