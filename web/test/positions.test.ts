import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { createEngine, type Position } from "tailgauge";
import { accessibilityFaults, openSite } from "./browser";
import { pricesCsv } from "./market";
import { enter, headline, openWith, press, settled, turnTo } from "./page";

const prices = pricesCsv(220, ["ACME", "BOLT", "cable"], 3);

const positions = `Underlying,Type,Quantity,Price,Currency,Sector
acme,stock,600,100,USD,Tools
BOLT,stock,200,100,GBP,Parts
GONE,stock,100,50,USD,Tools
`;

const rowsOf = (page: Page, name: string) => page.getByRole("table", { name, exact: true }).locator("tbody tr");

async function choose(page: Page, field: string, option: string) {
  await page.getByRole("combobox", { name: field, exact: true }).selectOption(option);
  await settled(page);
}

test("what is missing is one checklist, and the headline is the engine's at each step of settling it", async (t) => {
  const page = await openWith(t, { "prices.csv": prices, "held.csv": positions });
  const engine = await createEngine({ workers: 1 });
  t.after(() => engine.close());
  const [data, { book }] = await Promise.all([engine.read(prices), engine.readBook(positions)]);
  const shows = async (request: object) =>
    page.getByText((await engine.answer({ data, book, baseCurrency: "USD", ...request })).sentence).waitFor();

  await enter(page, "Base currency", "usd");
  await page.getByText("No rate for GBP, in 1 position").waitFor();
  await page.getByText("No history for 1 position").waitFor();
  assert.deepEqual(await accessibilityFaults(page), []);

  await enter(page, "Or a fixed rate, USD per GBP", "1.25");
  await page.getByText("No history for 1 position (5.6% of the value)").waitFor();
  await press(page, "Leave these out");
  await shows({ fxRates: { GBP: 1.25 }, unmodelled: "exclude" });
  assert.match(await headline(page), /This leaves out 1 position, and covers 94\.4% of the value\.$/);

  await choose(page, "Or a proxy for GONE", "ACME");
  await shows({
    fxRates: { GBP: 1.25 },
    book: book.map((row): Position => (row.underlying === "GONE" ? { ...row, proxy: "ACME" } : row)),
  });
  assert.match(await rowsOf(page, "Positions").nth(1).innerText(), /25,000/);
  assert.match(await rowsOf(page, "Positions").nth(2).innerText(), /GONE \(proxy: 1\.00 × ACME\)/);
  const said = await headline(page);
  await turnTo(page, "Risk");
  assert.equal(await headline(page), said);
});

test("the sample's risk opens group by group, and a trade is tried and then kept", async (t) => {
  const { page } = await openSite(t);
  await page.getByRole("button", { name: "Three currencies" }).click();
  await page.getByText("Passed its backtest").waitFor();
  await settled(page);
  const sources = rowsOf(page, "Where the risk comes from");
  assert.equal(await rowsOf(page, "Worst past days").count(), 10);
  assert.match(await rowsOf(page, "DV01 by tenor").last().innerText(), /USD 10 years/);
  await choose(page, "Split by", "Class of risk");
  assert.match(await sources.first().innerText(), /^Prices/);
  await choose(page, "Split by", "sleeve");
  assert.match(await sources.first().innerText(), /^Shares/);
  await press(page, "Overlay");
  assert.equal(await sources.count(), 2);

  const [before, without] = [
    await headline(page),
    await sources.filter({ hasText: "future" }).locator("td").nth(3).innerText(),
  ];
  await press(page, "Try selling -4 Index future");
  await page.getByTestId("what-if").getByText(without.trim()).waitFor();
  assert.equal(await headline(page), before);
  assert.deepEqual(await accessibilityFaults(page), []);
  await press(page, "Keep");
  assert.equal(await rowsOf(page, "Positions").count(), 7);
  await choose(page, "Headline model", "blend");
  await page.getByText(`on those days, ${without.trim()} on average`).waitFor();
});

test("weights become positions, a paste extends the list, and a row can be found", async (t) => {
  const page = await openWith(t, { "prices.csv": prices, "weights.csv": "Ticker,Shares\nACME,30\nBOLT,70\n" });
  await page.getByRole("radiogroup", { name: "Form of the portfolio" }).getByText("Positions").click();
  assert.equal(await page.getByLabel("Quantity, row 2").inputValue(), "70");
  const block = Array.from({ length: 60 }, (_, i) => `${i === 44 ? "cable" : "BOLT"}\tstock\t10\t\t100`).join("\n");
  await page.getByLabel("Underlying, row 1").evaluate((cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, block);
  await page.locator(".stat-value").getByText("60,000").waitFor();
  await page.getByRole("searchbox").fill("cable");
  assert.equal(await page.getByLabel("Underlying, row 45").inputValue(), "cable");
});

test("a split is undone from its warning, and stays out of the address", async (t) => {
  const plain = pricesCsv(220, ["ACME"], 3);
  const split = plain
    .split("\n")
    .map((line, row) => (row > 0 && row < 100 ? line.replace(/[\d.]+$/, (price) => String(4 * Number(price))) : line))
    .join("\n");
  const [page, twin] = [await openWith(t, { "acme.csv": split }), await openWith(t, { "acme.csv": plain })];
  await press(page, "Undo a 4-for-1 split");
  assert.equal(await headline(page), await headline(twin));
  await turnTo(page, "Data");
  assert.equal(await page.getByLabel("Ratio, row 1").inputValue(), "4");
  assert.equal(await page.getByText("may be a 4-for-1 split").count(), 0);
  assert.doesNotMatch(page.url(), /ACME/);
});
