import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { accessibilityFaults } from "./browser";
import { pricesCsv, simulatePrices } from "./market";
import { enter, openWith, press, settled, turnTo } from "./page";
import { saveAs } from "./saving";

const prices = pricesCsv(800, ["ACME", "BOLT"], 3);
const weights = "Ticker,Amount\nACME,60000\nBOLT,40000\n";

const ranking = (page: Page) => page.getByRole("table", { name: "Stress tests" }).locator("tbody tr");
const shown = (page: Page, amount: string) =>
  page.getByTestId("stress-profit").getByText(amount, { exact: true }).waitFor();

test("the crises are ranked beside VaR and ES, and those out of reach are approximated on request", async (t) => {
  const page = await openWith(t, { "prices.csv": prices, "held.csv": weights });
  await turnTo(page, "Stress");
  await ranking(page).filter({ hasText: "Today’s VaR 99%" }).waitFor();
  assert.equal(await ranking(page).count(), 1 + 9 + 1 + 2);

  const { dates, series } = simulatePrices(800, ["ACME", "BOLT"], 3);
  const move = (i: number) =>
    Number(series[i]?.values[dates.indexOf("2022-10-12")]) / Number(series[i]?.values[dates.indexOf("2022-01-03")]) - 1;
  await press(page, "Rising rates, 2022");
  await shown(page, Math.round(Math.abs(60_000 * move(0) + 40_000 * move(1))).toLocaleString("en-US"));
  await page.getByText("Profit from day to day").waitFor();
  assert.deepEqual(await accessibilityFaults(page), []);

  await page.getByText("The history does not reach these crises: Crash of 1987").waitFor();
  await page.getByRole("combobox", { name: "Approximate them by" }).selectOption("ACME");
  await press(page, "Crash of 1987");
  assert.match(await page.getByRole("table", { name: "What moves" }).innerText(), /ACME\s+−34\.2%/);
});

test("a scenario is built, overridden, reversed, read from a file, saved and reported", async (t) => {
  const page = await openWith(t, { "prices.csv": prices, "held.csv": weights });
  await turnTo(page, "Stress");
  await press(page, "Shock factors");
  await enter(page, "ACME, %", "-30");
  await press(page, "Override BOLT");
  await enter(page, "BOLT, %", "10");
  await shown(page, "14,000");
  assert.deepEqual(await accessibilityFaults(page), []);
  await enter(page, "ACME, %", "-130");
  await page.getByRole("alert").getByText("nothing can fall by over 100%").waitFor();
  await enter(page, "ACME, %", "-30");

  await press(page, "Reverse test");
  await page.getByRole("radiogroup", { name: "The other factors" }).getByText("Unchanged").click();
  await enter(page, "Loss to reach", "15k");
  await page.locator(".stat-value").getByText("−25.0%").waitFor();

  const file = {
    name: "mine.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("name,ACME,BOLT\n<b>Both</b>,-10%,-5%\n"),
  };
  await page.getByText("Open scenarios").locator("input").setInputFiles(file);
  await shown(page, "8,000");
  assert.doesNotMatch(page.url(), /ACME|Both/);

  await saveAs(page, "Desk");
  await page.reload();
  await ranking(page).filter({ hasText: "<b>Both</b>" }).filter({ hasText: "8,000" }).waitFor();
  await settled(page);
  assert.equal(await ranking(page).filter({ hasText: "Yours" }).count(), 3);

  await press(page, "Report");
  const [report] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Report, HTML" }).click(),
  ]);
  const html = readFileSync(await report.path(), "utf8");
  assert.ok(html.includes("&lt;b&gt;Both&lt;/b&gt;") && html.includes("Rising rates, 2022"));
});

test("a drag across the chart sets a replay's dates", async (t) => {
  const page = await openWith(t, { "prices.csv": pricesCsv(800) }, "#stress");
  await press(page, "Replay two dates");
  const chart = page.locator('[aria-label^="Or drag across the dates:"] .u-over');
  await chart.hover();
  const { x = 0, y = 0, width = 0 } = (await chart.boundingBox()) ?? {};
  await page.mouse.move(x + 0.75 * width, y + 40);
  await page.mouse.down();
  await page.mouse.move(x + 0.9 * width, y + 40, { steps: 4 });
  await page.mouse.up();
  const date = (name: string) => page.locator(".results").getByRole("textbox", { name, exact: true }).inputValue();
  await settled(page);
  assert.match(`${await date("From")} ${await date("To")}`, /^2024-0[34]-\d\d 2024-(08|09)-\d\d$/);
});
