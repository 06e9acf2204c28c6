import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { accessibilityFaults, chooseFiles, openSite } from "./browser";
import { pricesCsv } from "./market";

const names = ["Oak", "Elm", "Ash"];

async function settled(page: Page) {
  await page.getByRole("heading", { name: "The copula" }).waitFor();
  await page.locator('[data-busy="false"]').waitFor();
  await page.locator(".stale").first().waitFor({ state: "detached" });
}

async function openPortfolio(page: Page, weights: string) {
  await chooseFiles(page, { "prices.csv": pricesCsv(800, names), "weights.csv": weights });
  await settled(page);
}

const numberIn = (text: string) => Number(text.replaceAll("−", "-").replace(/[^-\d.]/g, ""));

/** The figures in one column of a table. */
async function column(page: Page, table: string | RegExp, title: string): Promise<number[]> {
  const grid = page.getByRole("table", { name: table });
  const place = (await grid.locator("thead th").allInnerTexts()).findIndex((text) => text.trim() === title);
  return (await grid.locator(`tbody tr > :nth-child(${place + 1})`).allInnerTexts()).map(numberIn);
}

const total = async (page: Page) => numberIn(await page.locator(".stat-value").first().innerText());
const sum = (figures: number[]) => figures.reduce((a, b) => a + b, 0);

test("a portfolio is taken apart, edited and optimised", async (t) => {
  const { page } = await openSite(t);
  await openPortfolio(page, "Ticker,Weight\nOak,0.8\nElm,0.1\nAsh,0.1\n");
  assert.match(await page.getByTestId("portfolio-summary").innerText(), /^Oak adds the most risk/);
  const parts = await column(page, /^Contributions to the ES/, "Contribution");
  assert.ok(Math.abs(sum(parts) - (await total(page))) < 0.021, `${parts} should add up to the total`);
  assert.match(await page.getByRole("table", { name: "All models" }).innerText(), /Gram-Charlier copula/);
  assert.deepEqual(await accessibilityFaults(page), []);

  const elm = page.getByLabel("Weight, row 2");
  await elm.fill("300");
  await elm.press("Enter");
  await page.getByText(/^Elm adds the most risk/).waitFor();
  await settled(page);

  const before = await total(page);
  await page.getByRole("button", { name: "Use these weights" }).click();
  await page.getByText("adding up to 100.00%").waitFor();
  await settled(page);
  assert.ok((await total(page)) < before / 3);
  await page.getByRole("button", { name: "Go back to my weights" }).click();
  assert.equal(await elm.inputValue(), "300");
});

test("share counts keep their risk when shown as money or percent", async (t) => {
  const { page } = await openSite(t);
  await openPortfolio(page, "Ticker,Shares\nOak,500\nElm,-100\nAsh,250\n");
  const amounts = () => column(page, /^Contributions to the ES/, "Contribution amount");
  const before = await amounts();
  for (const units of ["Money", "Percent"]) {
    await page.getByRole("radiogroup", { name: "What the weights count" }).getByText(units).click();
    await settled(page);
    assert.ok(Math.abs(sum(await amounts()) / sum(before) - 1) < 1e-3, `the risk moved under ${units}`);
  }
});

test("a weight for an unknown series is named, and can be cleared", async (t) => {
  const { page } = await openSite(t);
  await chooseFiles(page, {
    "prices.csv": pricesCsv(400, names),
    "weights.csv": "Ticker,Weight\nOak,0.5\nElm,0.3\nYew,0.2\n",
  });
  await page.getByRole("alert").filter({ hasText: "Yew" }).waitFor();
  const yew = page.getByRole("row", { name: /Yew/ }).getByRole("textbox");
  await yew.fill("");
  await yew.press("Enter");
  await page.getByTestId("portfolio-summary").waitFor();
});
