import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import { accessibilityFaults, openSite } from "./browser";
import { turnTo } from "./page";

async function openCalculator(t: TestContext) {
  const { page } = await openSite(t);
  await turnTo(page, "Calculator");
  const says = (text: string | RegExp) => page.getByTestId("calculator-answer").filter({ hasText: text }).waitFor();
  const choose = (type: string) => page.getByRole("combobox", { name: "Law" }).selectOption(type);
  return { page, says, choose };
}

test("the calculator needs no data, follows its controls, and keeps them in the address", async (t) => {
  const { page, says, choose } = await openCalculator(t);
  await choose("normal");
  await says(/more than 2\.326.*lose 2\.665/);
  await page.getByRole("slider", { name: "Location" }).fill("3");
  await says(/gain less than 0\.6737.*gain 0\.3348/);
  await page.getByRole("slider", { name: "Location" }).fill("0");

  await choose("quadratic");
  await page.getByRole("button", { name: "Remove the last" }).click();
  await page.getByRole("textbox", { name: "b", exact: true }).fill("0");
  await page.getByRole("slider", { name: "lambda" }).fill("-1");
  await says("more than 6.635"); // χ²(1) at 99%
  // The address follows a moment later, and may first show the steps before.
  await page.waitForURL(({ hash }) => decodeURIComponent(hash).includes("calculator.lambda=[-1]"));
  await page.reload();
  await says("more than 6.635");
  assert.deepEqual(await accessibilityFaults(page), []);
});

test("weights that are no density give no figures, but keep the region and offer a way back", async (t) => {
  const { page, says } = await openCalculator(t);
  await says("more than 2.832");
  await page.getByRole("textbox", { name: "Kurtosis term" }).fill("0.25");
  await page.getByRole("alert").getByText("no density").waitFor();
  assert.equal(await page.getByTestId("calculator-answer").count(), 0);
  await page.getByRole("heading", { name: "Where it is a density" }).waitFor();
  await page.getByRole("button", { name: "Move to the edge" }).click();
  await says("more than");
  assert.ok(Number(await page.getByRole("textbox", { name: "Kurtosis term" }).inputValue()) <= 1 / 6);
});
