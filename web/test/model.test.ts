import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import type { Page } from "playwright-core";
import { createEngine } from "tailgauge";
import { accessibilityFaults } from "./browser";
import { pricesCsv } from "./market";
import { openWith, settled, turnTo } from "./page";

const prices = pricesCsv(600);

async function openModel(t: TestContext, csv = prices) {
  const page = await openWith(t, { "prices.csv": csv });
  await turnTo(page, "Model");
  await page.getByTestId("model-summary").waitFor();
  return page;
}

async function examine(page: Page, model: string, label: RegExp) {
  await page.getByRole("combobox", { name: "Model to examine" }).selectOption(model);
  await page.getByTestId("model-summary").getByText(label).waitFor();
  await settled(page);
}

test("the Model view shows the engine's estimates, a band and the comparison", async (t) => {
  const page = await openModel(t);
  await page.getByRole("textbox", { name: "Window" }).fill("500");
  await page.getByTestId("model-summary").getByText("500 days").waitFor();
  await examine(page, "student-t", /GARCH, Student t/);

  const engine = await createEngine({ workers: 1 });
  t.after(() => engine.close());
  const fit = await engine.fit({ data: await engine.read(prices), model: "student-t", last: 500 });
  const nu = page.getByRole("table", { name: "Parameters" }).getByRole("row", { name: /^nu/ }).getByRole("cell");
  assert.equal(await nu.nth(0).textContent(), fit.params.nu?.toPrecision(4));
  assert.equal(await nu.nth(1).textContent(), fit.stdErrors.nu?.toPrecision(3));

  await page.getByRole("button", { name: "Add a bootstrap band" }).click();
  await page.getByRole("columnheader", { name: "ES high" }).waitFor();

  await page.getByText("Compare every mean").click();
  await page
    .getByRole("button", { name: /^Use .* zero mean/ })
    .first()
    .click();
  await page
    .getByRole("table", { name: "Parameters" })
    .getByRole("rowheader", { name: "mu" })
    .waitFor({ state: "detached" });
  assert.equal(await page.getByRole("columnheader", { name: "ES high" }).count(), 0, "a band outlived its model");
  await settled(page);
  assert.deepEqual(await accessibilityFaults(page), []);
});

test("the Model view says when a model fails its checks or lacks a figure", async (t) => {
  const page = await openModel(t, pricesCsv(2000));
  await examine(page, "plain-normal", /Plain normal/);
  await page.getByText("Volatility clusters are left").waitFor();
  await examine(page, "evt", /extreme value/);
  assert.match(await page.getByRole("row", { name: /Hellinger/ }).innerText(), /no density/);
});

test("the Model view explains the parameters of the filter in use", async (t) => {
  const page = await openWith(t, { "prices.csv": prices }, "#model?volatility=egarch");
  const gamma = page.getByRole("table", { name: "Parameters" }).getByRole("row", { name: /^gamma/ });
  await examine(page, "student-t", /EGARCH, Student t/);
  assert.match(await gamma.innerText(), /a surprise’s size/);
  await examine(page, "blend", /blend/i);
  assert.match(await gamma.innerText(), /more a loss raises it/);
});
