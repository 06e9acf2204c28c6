import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { createEngine } from "tailgauge";
import { accessibilityFaults, chooseFiles, openSite } from "./browser";
import { pricesCsv, simulatePrices, weekdays } from "./market";

const settled = (page: Page) => page.locator('[data-busy="false"]').waitFor();
const rowsOf = (page: Page, table: string | RegExp) => page.getByRole("table", { name: table }).locator("tbody tr");

async function openBacktest(page: Page, csv: string) {
  await chooseFiles(page, { "index.csv": csv });
  await page.getByTestId("headline").waitFor();
  await page.getByRole("navigation").getByText("Backtest").click();
}

test("1, 2 and 5 workers give the same backtest", async () => {
  const request = { data: simulatePrices(900), window: 250, models: ["student-t", "evt", "gc-ml"] };
  const results = [];
  for (const workers of [1, 2, 5]) {
    const engine = await createEngine({ workers });
    results.push(await engine.backtest(request, { onPartial: () => {} }).finally(() => engine.close()));
  }
  assert.equal(results[0]?.rows[0]?.days, 650);
  assert.deepEqual(results[1], results[0]);
  assert.deepEqual(results[2], results[0]);
});

test("the Backtest view ranks the models, logs exceptions and narrows to a period", async (t) => {
  const { page } = await openSite(t);
  await openBacktest(page, pricesCsv(1100));
  const advice = page.getByTestId("backtest-advice");
  await advice.getByText("At 99%").waitFor();
  await settled(page);

  const ranking = rowsOf(page, "Ranking at 99%");
  assert.equal(await ranking.count(), 11);
  assert.ok((await ranking.first().innerText()).includes(await advice.locator("strong").innerText()));

  await page.getByRole("combobox", { name: "Model", exact: true }).last().selectOption("plain-normal");
  const seen = await ranking.filter({ hasText: "Plain normal" }).locator("td").nth(1).innerText();
  await page.getByText(`${seen.trim()} losses beyond the VaR of “Plain normal”.`).waitFor();
  assert.match(await rowsOf(page, "Exception log").first().innerText(), /^202\d-\d\d-\d\d/);

  await page.getByText("Every test and score").click();
  await rowsOf(page, "Tests of ES").first().waitFor();
  assert.equal(await rowsOf(page, "Tests of ES").count(), 11);
  assert.deepEqual(await accessibilityFaults(page), []);

  await page.getByLabel("First day").fill("2024-12-02");
  await advice.getByText("too short to judge").waitFor();
  await page.getByText("2 Dec 2024 to 31 Dec 2024").waitFor();
});

test("a history too short for a backtest says so", async (t) => {
  const { page } = await openSite(t);
  await openBacktest(page, pricesCsv(200));
  await page.getByText("The history has 200 changes, too few").waitFor();
});

test("a file of forecasts is assessed, once its sign is put right", async (t) => {
  const { page } = await openSite(t);
  const rows = weekdays(500).map((date, day) => `${date},${day % 10 === 3 ? -300 : (day % 7) * 20 - 50},-200,-260`);
  await chooseFiles(page, { "vendor.csv": ["Date,PnL,VaR 97.5,ES 97.5", ...rows].join("\n") });
  await page.getByRole("alert").getByText("opposite sign").waitFor();
  await page.getByRole("button", { name: "Turn the sign round" }).click();

  const advice = page.getByTestId("backtest-advice");
  await advice.getByRole("paragraph").filter({ hasText: "50 times in 500 days, against 12.5 expected" }).waitFor();
  assert.match(await advice.innerText(), /Understates risk/);
  assert.match(await rowsOf(page, "Tests").filter({ hasText: "Kupiec" }).innerText(), /Rejected/);
  assert.deepEqual(await accessibilityFaults(page), []);
});
