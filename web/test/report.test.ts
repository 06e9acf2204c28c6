import assert from "node:assert/strict";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { pathToFileURL } from "node:url";
import Papa from "papaparse";
import type { Page } from "playwright-core";
import type { RiskResult } from "tailgauge";
import { accessibilityFaults, newPage } from "./browser";
import { pricesCsv } from "./market";
import { headline, openWith, turnTo } from "./page";
import { button, downloaded, saveAs, shortPrices } from "./saving";
import { exampleFiles, scratchFolder } from "./scratch";

/** Opens a report from disk, and checks that it asks for nothing else. */
async function openReport(t: TestContext, html: string): Promise<Page> {
  const url = pathToFileURL(join(scratchFolder({ "report.html": html }), "report.html")).href;
  const page = await newPage(t, { colorScheme: "dark" });
  const requests: string[] = [];
  page.on("request", (request) => request.url().startsWith("data:") || requests.push(request.url()));
  await page.goto(url);
  assert.deepEqual(requests, [url]);
  assert.equal(await page.locator("script, link, button, input, select, canvas").count(), 0);
  return page;
}

const chapters = (report: Page) => report.locator(".report-chapter").allTextContents();

test("the report has the page's figures, charts and backtest, and the exports have the same numbers", async (t) => {
  const page = await openWith(t, { "prices.csv": pricesCsv(800) }, "#risk?value=1000000&model=student-t&theme=dark");
  await button(page, "Report").click();
  const html = await downloaded(page, "Report, HTML");
  assert.equal(html.name, "prices-report.html");
  const report = await openReport(t, html.text);
  assert.deepEqual(await report.getByTestId("headline").allTextContents(), [
    await headline(page),
    await headline(page),
  ]);
  assert.deepEqual(await chapters(report), [
    "Summary",
    "Risk",
    "Stress",
    "Backtest",
    "Assumptions",
    "Warnings",
    "Run record",
  ]);
  assert.match(await report.getByTestId("backtest-advice").innerText(), /model/);
  const widths = await report
    .locator("img")
    .evaluateAll((all: HTMLImageElement[]) => all.map((img) => img.naturalWidth));
  assert.ok(widths.length >= 4 && widths.every((width) => width > 400), String(widths));
  assert.equal(await report.locator(".chart").count(), 0);
  assert.deepEqual(await accessibilityFaults(report), []);
  await report.emulateMedia({ media: "print" });
  const printedWidth = (await report.locator("main").boundingBox())?.width ?? Infinity;
  assert.ok(printedWidth < ((210 - 24) / 25.4) * 96, "it fits between the margins of A4");

  const { results } = JSON.parse((await downloaded(page, "Results, JSON")).text);
  assert.deepEqual(
    results.map(({ operation }: { operation: string }) => operation),
    ["risk", "backtest", "stress", "risk"],
  );
  const risk: RiskResult = results[0].result;
  const row = risk.rows.find(({ model, confidence }) => model === "student-t" && confidence === 0.99);
  assert.ok((await headline(page)).includes(`${(100 * Number(row?.var)).toFixed(2)}%`));
  assert.ok(html.text.includes(`data checksum ${risk.run.dataHash}`));
  const rows = Papa.parse<string[]>((await downloaded(page, "Tables, CSV")).text).data;
  assert.ok(rows.some((cells) => cells[0] === row?.label && cells.includes(String(row?.var))));
});

test("the report of a book lists its positions", async (t) => {
  const page = await openWith(t, {
    "prices.csv": shortPrices(),
    "book.csv": exampleFiles(1)["positions.csv"] as string,
  });
  await button(page, "Report").click();
  const report = await openReport(t, (await downloaded(page, "Report, HTML")).text);
  assert.ok((await chapters(report)).includes("Options"));
  assert.match(await report.locator(".editable").first().innerText(), /Index\s+put\s+-300\s+150\s+2025-06-20\s+20/);
});

test("hostile names stay text in the page, the workspaces, the report and the exports", async (t) => {
  const [formula, markup] = ["=1+1", "</title></style><img src=x onerror=alert(1)>"];
  const page = await openWith(t, { "<img src=x>.csv": shortPrices([formula, markup]) });
  await turnTo(page, "Portfolio");
  await saveAs(page, markup);
  await page.reload();
  await page.getByRole("table", { name: "Holdings" }).getByText(markup).waitFor();
  assert.equal(await page.locator("img").count(), 0);

  await button(page, "Report").click();
  const html = await downloaded(page, "Report, HTML");
  assert.match(html.name, /^[\w-]+\.html$/);
  const report = await openReport(t, html.text);
  assert.equal(await report.locator("img:not(.report-chart), [onerror]").count(), 0);
  assert.equal(await report.title(), `${markup} · Tailgauge report`);
  await report.getByRole("table", { name: "Holdings" }).getByText(markup).waitFor();

  const cells = Papa.parse<string[]>((await downloaded(page, "Tables, CSV")).text, { delimiter: "," }).data.flat();
  assert.ok(cells.includes(`'${formula}`) && cells.includes(markup));
  assert.deepEqual(
    cells.filter((cell) => /^[=+@-]/.test(cell) && Number.isNaN(Number(cell))),
    [],
  );
  const { results } = JSON.parse((await downloaded(page, "Results, JSON")).text);
  assert.deepEqual(Object.keys(results[0].result.run.request.weights).sort(), [markup, formula].sort());
});
