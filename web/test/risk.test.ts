import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import type { BacktestResult, RiskResult } from "tailgauge";
import { fromRoot } from "../../build/files";
import { chooseFiles } from "./browser";
import { pricesCsv } from "./market";
import { enter, headline, openWith, press, settled } from "./page";

const prices = pricesCsv(600);

/** A shell in a folder that holds some files, where `tailgauge` is the built command. */
function shellWith(t: TestContext, files: Record<string, string>) {
  const cwd = mkdtempSync(join(tmpdir(), "tailgauge-page-"));
  t.after(() => rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const env = { ...process.env, NODE: process.execPath, CLI: fromRoot("dist/cli.js") };
  return <Result = RiskResult>(command: string, input?: string): Result => {
    const script = `tailgauge() { "$NODE" "$CLI" "$@" --json; }; ${command}`;
    return JSON.parse(execFileSync("sh", ["-c", script], { cwd, env, input, encoding: "utf8", maxBuffer: 2 ** 26 }));
  };
}

const percent = (x?: number | null) => `${(100 * Number(x)).toFixed(2)}%`;
const amount = (x?: number | null) => Math.round(Number(x)).toLocaleString("en-US");

async function downloaded(page: Page, title: string): Promise<string> {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, `Download CSV: ${title}`)]);
  return readFileSync(await file.path(), "utf8");
}

test("the headline is the command line's figure for the model and window that the backtest judged", async (t) => {
  const page = await openWith(t, { "prices.csv": prices });
  await enter(page, "Value", "1.5m");
  const shell = shellWith(t, { "prices.csv": prices });
  const backtest = shell<BacktestResult>("tailgauge backtest prices.csv --window 250");
  const advice = backtest.recommended?.find(({ confidence }) => confidence === 0.99);
  const { rows } = shell("tailgauge risk prices.csv --last 250 --value 1.5e6 --confidences 0.99");
  const row = rows.find(({ model }) => model === advice?.model);

  assert.equal(
    await headline(page),
    `On 1 day in 100, expect to lose more than ${percent(row?.var)} (${amount(row?.varAmount)}); ` +
      `on those days, ${percent(row?.es)} (${amount(row?.esAmount)}) on average.`,
  );
  await page.getByText(advice?.reason ?? "no advice").waitFor();
  await press(page, `Show all ${rows.length} models`);
  const csv = await downloaded(page, "All models");
  for (const { model, ...figures } of rows) {
    const record = backtest.rows.find((tested) => tested.model === model && tested.confidence === 0.99);
    const cells = [figures.var, figures.varAmount, figures.es, figures.esAmount, record?.exceptions];
    assert.ok(csv.includes(cells.join(",")), `${model} differs`);
  }
});

test("the offered command and script reproduce a short position under Basel's pair over ten days", async (t) => {
  const files = { "it's $HOME.csv": pricesCsv(300, ["Smith & Sons' (A)"]) };
  const page = await openWith(t, files, "#risk?value=-2000000&horizon=10&paths=2000&volatility=gjr&model=student-t");
  await page.getByRole("radio", { name: "Basel" }).check();
  await page.getByText("Reproduce these figures").click();
  await page.locator("pre").first().waitFor();
  const [command = "", script = ""] = await page.locator("pre").allTextContents();
  const shell = shellWith(t, files);
  const { rows } = shell(command);
  const at = (level: number) => rows.find(({ model, confidence }) => model === "student-t" && confidence === level);

  assert.equal(
    await headline(page),
    `Over 10 days, in 1 case in 100, expect to lose more than ${percent(at(0.99)?.var)} (${amount(at(0.99)?.varAmount)}); ` +
      `in the worst 1 case in 40, ${percent(at(0.975)?.es)} (${amount(at(0.975)?.esAmount)}) on average.`,
  );
  await page.getByRole("heading", { name: "Risk by horizon" }).waitFor();
  const local = script.replace('"tailgauge"', JSON.stringify(pathToFileURL(fromRoot("dist/node.js"))));
  assert.deepEqual(shell('"$NODE" --input-type=module', `${local}\nconsole.log(JSON.stringify(result));`).rows, rows);
});

test("a history too short for a backtest gives an untested default, and too short a one an error", async (t) => {
  const page = await openWith(t, { "short.csv": pricesCsv(150) });
  assert.match(await headline(page), /^On 1 day in 100/);
  await page.getByText("Untested default").waitFor();

  await chooseFiles(page, { "tiny.csv": pricesCsv(12) });
  await page.getByRole("alert").getByText(/12/).waitFor();
  assert.equal(await page.getByTestId("headline").count(), 0);
});

test("an error keeps the data and settings, and its fix works", async (t) => {
  const negative = prices.replace(/^(2024-12-02),.*$/m, "$1,-3.5");
  const page = await openWith(t, { "oil.csv": negative }, "#risk?confidence=0.95&models=normal");
  await page.getByRole("alert").getByText("2024-12-02").waitFor();
  await press(page, "Use absolute changes");
  assert.match(await headline(page), /^On 1 day in 20, expect to lose more than [\d.]+ points/);

  await page.evaluate(() => {
    location.hash = "#risk?confidence=0.01&changes=absolute&models=normal";
  });
  await press(page, "Use 99%");
  assert.match(await headline(page), /^On 1 day in 100/);

  const before = await headline(page);
  await enter(page, "Horizon", "900");
  await page.getByText("The most is 250. Still using 1.").waitFor();
  assert.equal(await headline(page), before);
});

test("long work dims the old figures, shows progress, and can be cancelled or overtaken", async (t) => {
  const page = await openWith(t, { "prices.csv": pricesCsv(200) }, "#risk?paths=400000");
  const before = await headline(page);
  await page.getByRole("textbox", { name: "Horizon" }).fill("100");
  await page.getByRole("progressbar", { name: "Fitting the models" }).waitFor();
  assert.equal(await page.locator(".stale").getByTestId("headline").textContent(), before);

  await press(page, "Cancel");
  await page.getByText("The dimmed figures are for the earlier settings.").waitFor();
  await page.getByRole("button", { name: "Run again" }).click();
  await enter(page, "Horizon", "1");
  assert.equal(await page.locator(".stale").count(), 0);
  assert.equal(await headline(page), before);
});

test("a chart reads out under the pointer and by keyboard, zooms, and turns into a table", async (t) => {
  const page = await openWith(t, { "prices.csv": pricesCsv(200) });
  const chart = page.getByRole("application", { name: /^Returns and volatility/ });
  await chart.hover();
  assert.match((await chart.getByRole("status").textContent()) ?? "", /^Date\d+ \w+ 2024.*Return−?\d\.\d+%$/);

  await chart.press("End");
  await chart.press("ArrowLeft");
  await chart.getByText("30 Dec 2024").waitFor();
  await chart.press("+");
  await press(page, "Reset zoom");
  const { x = 0, y = 0 } = (await chart.boundingBox()) ?? {};
  await page.mouse.move(x + 150, y + 80);
  await page.mouse.down();
  await page.mouse.move(x + 300, y + 80, { steps: 4 });
  await page.mouse.up();
  await press(page, "Reset zoom");

  await press(page, "Table: Returns and volatility");
  await page.getByText("1–10 of 200").waitFor();
  await press(page, "Copy: Returns and volatility");
  await settled(page);
  const lines = (await page.evaluate(() => navigator.clipboard.readText())).trim().split("\n");
  assert.equal(lines.length, 201);
  assert.match(lines.at(-1) ?? "", /^2024-12-31\t/);
});
