import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import type { Page } from "playwright-core";
import { createEngine } from "tailgauge";
import { accessibilityFaults, chooseFiles, openSite } from "./browser";
import { pricesCsv } from "./market";

const prices = pricesCsv(220, ["ACME", "BOLT"], 3);

const positions = `Portfolio,Underlying,Type,Quantity,Strike,Expiry,Vol,Price
Income,ACME,stock,200,,,,100
Income,ACME,put,-900,97,2025-01-24,0.2,
Hedge,BOLT,call,300,100,2025-06-20,0.3,
`;

const shownVar = async (page: Page) => {
  await page.locator('.outcome-figures:not(.stale) [data-testid="headline"]').waitFor();
  await page.locator('[data-busy="false"]').waitFor();
  return Number((await page.getByTestId("headline").locator("strong").first().innerText()).replaceAll(",", ""));
};

async function openIncome(t: TestContext) {
  const { page } = await openSite(t);
  await chooseFiles(page, { "prices.csv": prices, "positions.csv": positions });
  await page.getByText("The book holds 2 portfolios").waitFor();
  await page.getByRole("button", { name: "Income", exact: true }).click();
  return page;
}

test("a book asks which portfolio, and then shows the engine's figures by every method", async (t) => {
  const page = await openIncome(t);
  const engine = await createEngine({ workers: 1 });
  t.after(() => engine.close());
  const [data, { book }] = await Promise.all([engine.read(prices), engine.readBook(positions)]);
  const answer = await engine.answer({ data, book, portfolio: "Income" });
  assert.ok(Math.abs((await shownVar(page)) - (answer.var ?? 0)) <= 0.5);

  const rowsOf = (name: string) => page.getByRole("table", { name }).locator("tbody tr").count();
  assert.equal(await rowsOf("Methods side by side"), 8);
  assert.equal(await rowsOf("Greeks and risk by position"), 2);
  assert.equal(await rowsOf("Stress grid"), 6);
  assert.deepEqual(await accessibilityFaults(page), []);
});

test("edits recompute, and a mistake names its position and loses nothing", async (t) => {
  const page = await openIncome(t);
  const before = await shownVar(page);
  const type = async (label: string, text: string) => {
    await page.getByLabel(label).fill(text);
    await page.getByLabel(label).blur();
  };
  await type("Expiry, row 2", "2024-01-19");
  await page.getByText("Position 2 (-900 ACME 97 put 2024-01-19) has expired").waitFor();
  await type("Expiry, row 2", "2025-01-24");
  await type("Quantity, row 1", "400");
  await type("Quantity, row 2", "-1800");
  assert.ok(Math.abs((await shownVar(page)) - 2 * before) <= 1.5);
});

test("own Greeks are measured against partial Monte Carlo, keep gamma symmetric, and give the positions back", async (t) => {
  const page = await openIncome(t);
  const before = await shownVar(page);
  await page.getByText("Own Greeks").click();
  await page.getByRole("button", { name: "Add a row" }).click();
  await page.getByText("Cross gammas").click();
  await page.getByLabel("With BOLT, row 1").fill("-3");
  await page.keyboard.press("Enter");
  assert.equal(await page.getByLabel("With ACME, row 2").inputValue(), "-3");
  await page.getByText("Gaps are to Partial Monte Carlo").waitFor();

  await page.getByRole("radiogroup", { name: "Form of the book" }).getByText("Positions").click();
  await page.getByText("Gaps are to Full Monte Carlo").waitFor();
  assert.equal(await shownVar(page), before);
});

test("a table pasted with its own headings replaces the book, and its pair implies a rate", async (t) => {
  const page = await openIncome(t);
  // Priced at a rate of 5%: a year to expiry, at the money, at 20% volatility.
  const table = [
    "Ticker\tQty\tType\tStrike\tExpiration\tIV\tPrice",
    "ACME\t1\tStock\t\t\t\t100",
    "ACME\t10\tCall\t100\t2025-12-31\t20%\t10.45058",
    "ACME\t-10\tPut\t100\t2025-12-31\t20%\t5.57353",
  ].join("\n");
  await page.getByLabel("Quantity, row 1").evaluate((input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, table);
  await page.getByRole("button", { name: "Use this rate" }).click();
  await page.getByText("interest at 5%").waitFor();
  await page.getByText("148.77").waitFor();
});

test("a loaded volatility index is offered to the options that lack one, and ends the assumption", async (t) => {
  const { page } = await openSite(t);
  const book = "Underlying,Type,Quantity,Strike,Expiry,Vol\nACME,put,-900,97,2025-03-21,0.2\n";
  await chooseFiles(page, { "prices.csv": pricesCsv(220, ["ACME", "VIX"], 3), "positions.csv": book });
  const assumed = await shownVar(page);
  await page.getByText("their volatility is taken to move").waitFor();
  await page.getByRole("button", { name: "Use VIX for ACME" }).click();
  await page.getByText("their volatility is taken to move").waitFor({ state: "detached" });
  assert.notEqual(await shownVar(page), assumed);
  assert.equal(await page.getByLabel("Vol days, row 1").inputValue(), "30");
});
