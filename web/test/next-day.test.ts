// Coming back to a saved workspace with longer price files and changed holdings.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { createEngine, type Position } from "tailgauge";
import { carryOver, termsOf } from "../app/state/carry-over";
import { accessibilityFaults, chooseFiles } from "./browser";
import { simulatePrices } from "./market";
import { headline, openWith, press, settled, turnTo } from "./page";
import { button, downloaded, filesShown, saveAs } from "./saving";

const { dates, series } = simulatePrices(240, ["ACME", "BOLT", "Index"]);

/** One file for each series, as it stood so many days ago. */
function priceFiles(ago: number, suffix = "", names = ["ACME", "BOLT", "Index"]) {
  const rows = (values: Float64Array) => dates.slice(0, dates.length - ago).map((date, t) => `${date},${values[t]}`);
  const files = series.filter(({ name }) => names.includes(name));
  return Object.fromEntries(
    files.map(({ name, values }) => [`${name}${suffix}.csv`, ["Date,Close", ...rows(values)].join("\n")]),
  );
}

const holdings = (acme: number) =>
  `Symbol,Type,Quantity,Price\nACME,stock,${acme},\nBolt Corp,stock,300,\nTINY,stock,100,20\n`;

async function give(page: Page, files: Record<string, string>) {
  await chooseFiles(page, files);
  await settled(page);
}

test("mappings, proxies and scenarios carry over, and the VaR's move is split", async (t) => {
  const page = await openWith(t, { ...priceFiles(2), "holdings.csv": holdings(500) }, "#risk?model=blend");
  await page.getByRole("combobox", { name: "History for Bolt Corp" }).selectOption("BOLT");
  await page.getByRole("combobox", { name: "Or a proxy for TINY" }).selectOption("Index");
  await page.getByTestId("headline").waitFor();
  await turnTo(page, "Stress");
  await press(page, "Replay two dates");
  await saveAs(page, "Desk");
  await page.reload();
  await page.getByText("Yours").waitFor();
  await turnTo(page, "Portfolio");
  const [then] = /[\d,.]+(?=;)/.exec(await headline(page)) ?? [];

  await give(page, { ...priceFiles(0, " (1)"), "holdings (1).csv": holdings(900) });
  await page.getByText("brought 3 files up to date").waitFor();
  await page.getByText("Kept from before: Bolt Corp as BOLT and the proxy of TINY.").waitFor();
  const sentence = await page.getByTestId("change").locator("p").first().innerText();
  const [now] = /[\d,.]+(?=;)/.exec(await headline(page)) ?? [];
  assert.ok(sentence.startsWith(`Since ${dates.at(-3)}, the 99% VaR has risen from ${then} to ${now}: +`), sentence);
  assert.deepEqual(await accessibilityFaults(page), []);

  const book = (quantity: number): Position[] => [
    { underlying: "ACME", type: "stock", quantity },
    { underlying: "BOLT", type: "stock", quantity: 300 },
    { underlying: "TINY", type: "stock", quantity: 100, price: 20, proxy: "Index" },
  ];
  const engine = await createEngine({ workers: 1 });
  t.after(() => engine.close());
  const request = { data: { dates, series }, book: book(900), since: dates.at(-3), earlier: { book: book(500) } };
  assert.equal(sentence, (await engine.explainChange(request)).sentence);

  await press(page, "Update “Desk”");
  await button(page, "Report").click();
  const { text } = await downloaded(page, "Report, HTML");
  assert.ok(text.indexOf(sentence) > 0 && text.indexOf(sentence) < text.indexOf("The largest risks"));
  await page.keyboard.press("Escape");
  await turnTo(page, "Stress");
  await page.getByText("Yours").waitFor();
});

test("one newer file leaves the others, Undo ends the comparison, and other data is not compared", async (t) => {
  const page = await openWith(t, priceFiles(2), "#risk?value=1000000&model=blend");
  await saveAs(page, "Desk");
  const before = await filesShown(page);
  await give(page, priceFiles(0, "", ["BOLT"]));
  await page.getByText("brought 1 file up to date").waitFor();
  assert.equal(await filesShown(page), before);
  await page.getByTestId("change").getByText("nothing from positions").waitFor();
  await press(page, "Undo");
  assert.equal(await page.getByText("Since the last save").count(), 0);

  await give(page, {
    "ACME.csv": priceFiles(0)["Index.csv"] as string,
    "BOLT.csv": priceFiles(0)["ACME.csv"] as string,
  });
  await page.getByText("This replaced 3 files.").waitFor();
  assert.equal(await page.getByText("Since the last save").count(), 0);
});

test("the user's own terms carry over, and a file's own do not", () => {
  const read = (rows: Position[], more = {}) => ({
    book: { book: rows, ...more },
    reading: { summary: "", notes: [], warnings: [], terms: termsOf(rows) },
  });
  const put = { underlying: "A", type: "put", quantity: 1, strike: 90, multiplier: 100 };
  const future = { underlying: "F", type: "future", quantity: 2 };
  const before = read([put, future]);
  before.book = {
    book: [
      { ...put, volSeries: "VIX" },
      { ...future, multiplier: 50 },
    ],
  };
  Object.assign(before.book, { rate: 0.04, asOf: "2024-01-02", spots: { A: 99 } });
  const rolled = { underlying: "A", type: "call", quantity: 3, strike: 110 };
  const { book } = carryOver(before, read([rolled, future, { ...future, multiplier: 5 }]), []);
  assert.deepEqual(JSON.parse(JSON.stringify(book)), {
    rate: 0.04,
    book: [
      { ...rolled, volSeries: "VIX" },
      { ...future, multiplier: 50 },
      { ...future, multiplier: 5 },
    ],
  });
  assert.equal(carryOver(before, read([{ underlying: "Z", type: "stock", quantity: 1 }]), []).book.rate, undefined);
});
