// Whole jobs that cross several views.
import assert from "node:assert/strict";
import { test } from "node:test";
import { chooseFiles } from "./browser";
import { pricesCsv, simulateReturns, weekdays } from "./market";
import { enter, headline, openWith, press, settled, turnTo } from "./page";

/** A file with one row for each of 400 days, made from that day's simulated return. */
function dailyCsv(heading: string, cells: (change: number) => string): string {
  const [changes = []] = simulateReturns(400);
  return [heading, ...weekdays(400).map((date, t) => `${date},${cells(changes[t] ?? 0)}`)].join("\n");
}

test("a vendor's ES at another level than its VaR is left out, with the reason", async (t) => {
  const vendor = dailyCsv("Date,P&L,VaR 99%,ES 97.5%", (change) => `${(change * 1e6).toFixed(2)},25000,25500`);
  const page = await openWith(t, { "vendor.csv": vendor });
  await page.getByText("ES 97.5% is left out").waitFor();
  assert.doesNotMatch((await page.getByTestId("backtest-advice").textContent()) ?? "", /\bES\b/);
});

test("the number of test days and the refit interval can be set", async (t) => {
  const page = await openWith(t, { "index.csv": pricesCsv(700) }, "#backtest?models=normal");
  await page.getByRole("region", { name: "Settings" }).getByText("Backtest", { exact: true }).click();
  await enter(page, "Test days", "321");
  await enter(page, "Refit every", "7");
  await page
    .getByText(/in 321 days/)
    .first()
    .waitFor();
  await page.getByText("every 7 days").waitFor();
});

test("a rate's move is given in basis points, which the DV01 turns into money", async (t) => {
  let level = 4;
  const yields = dailyCsv("Date,Yield", (change) => {
    level += 5 * change;
    return level.toFixed(3);
  });
  const page = await openWith(t, { "yield.csv": yields }, "#risk?kind=rates&dv01=1000&models=normal");
  const [, move, loss] = /rise more than ([\d.]+) bp \(a loss of ([\d,]+)\)/.exec(await headline(page)) ?? [];
  assert.ok(Math.abs(Number(move) * 1000 - Number(loss?.replaceAll(",", ""))) <= 50);
});

test("Options leads with the figure of the Risk view, once a missing history is added", async (t) => {
  const book = "Underlying,Type,Quantity,Strike,Expiry,Vol\nBOLT,put,-900,97,2025-06-20,0.2\n";
  const files = { "acme.csv": pricesCsv(560, ["ACME"]), "book.csv": book };
  const page = await openWith(t, files, "#risk?models=delta-normal,historical");
  await page
    .getByText("Add price files")
    .locator("input[type=file]")
    .setInputFiles({
      name: "bolt.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(pricesCsv(560, ["BOLT"], 5)),
    });
  await page.getByText(/of history .*(passed|rejected)/).waitFor();
  const inOptions = await headline(page);
  await turnTo(page, "Risk");
  assert.equal(await headline(page), inOptions);
});

test("a book takes a series of another name for its underlying, and keeps edits made in quick succession", async (t) => {
  const book = "Underlying,Type,Quantity,Strike,Expiry,Vol\nBOLT,put,-900,97,2025-06-20,0.2\n";
  const page = await openWith(t, { "download.csv": pricesCsv(120, ["ACME"]), "book.csv": book });
  await page.getByLabel("History for BOLT").selectOption("ACME");
  await page.getByLabel("Strike, row 1").fill("95");
  await page.getByLabel("Expiry, row 1").fill("2025-09-19");
  await page.getByText("-900 ACME 95 put 2025-09-19").first().waitFor();
});

test("Portfolio states the Risk view's figure, and offers the other portfolios of a file", async (t) => {
  const page = await openWith(t, { "prices.csv": pricesCsv(200, ["ACME", "BOLT"]) });
  await chooseFiles(page, { "held.csv": "Portfolio,Ticker,Weight\nA,ACME,0.9\nA,BOLT,0.1\nB,ACME,0.2\nB,BOLT,0.8\n" });
  await page.getByText("Which one do you want?").waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.getByLabel("Another portfolio").selectOption("B");
  await page.getByTestId("portfolio-summary").getByText("BOLT").waitFor();
  await settled(page);
  await page.getByText("This is the headline’s own figure").waitFor();
  await page.getByRole("combobox", { name: "Under the model" }).selectOption("mv-t");
  await page.getByText("The headline gives").waitFor();
  const [stated = "none"] = /[\d.]+%/.exec(await page.getByTestId("risk-lead").innerText()) ?? [];
  await press(page, "Split that figure instead");
  await page.locator(".stat-value").getByText(stated).first().waitFor();
  await turnTo(page, "Risk");
  assert.ok((await headline(page)).endsWith(`${stated} on average.`));
});

test("a link with a ratio order out of range can be cleared", async (t) => {
  const page = await openWith(t, { "index.csv": pricesCsv(200) }, "#model?model.kappaOrder=999");
  await press(page, "Reset this view");
  await page.getByText("Kappa (3)").waitFor();
});
