// Lists of positions: American options against QuantLib, a large mixed book against gretl, and a trial trade on the page.
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import type { Position } from "tailgauge";
import { simulatePrices, uniforms } from "../../web/test/market";
import { launchOptions } from "../chromium";
import { fromRoot } from "../files";
import { serve } from "../server";
import { type Bench, printed, shown, timed } from "./harness";

const [days, rate] = [1000, 0.045];

const dateAfter = (count: number) => new Date(Date.UTC(2024, 11, 31 + count)).toISOString().slice(0, 10);

export default async function (bench: Bench) {
  await american(bench);
  await mixed(bench);
  await trialOnThePage(bench);
}

/** Every series ends at 100, but for the exchange rates and yields. */
function market(factors: number) {
  const others = { EURUSD: 1.1, GBPUSD: 1.25, USDJPY: 150, y2: 4.2, y5: 4.3, y10: 4.5, y30: 4.7 };
  const stocks = Array.from({ length: factors - 7 }, (_, i) => `S${i}`);
  const { dates, series } = simulatePrices(days, [...Object.keys(others), ...stocks]);
  for (const [i, column] of series.entries()) {
    const scale = (Object.values(others)[i] ?? 100) / Number(column.values.at(-1));
    series[i] = { ...column, kind: i >= 3 && i < 7 ? "rates" : "prices", values: column.values.map((x) => scale * x) };
  }
  return { data: { dates, series }, stocks };
}

function option(uniform: () => number, underlying: string, style: string) {
  const type = uniform() < 0.5 ? "put" : "call";
  const [strike, left, vol] = [80 + 40 * uniform(), 20 + Math.floor(500 * uniform()), 0.15 + 0.35 * uniform()];
  return { underlying, type, style, strike, vol, quantity: 1, expiry: dateAfter(left), yield: 0.01 + 0.04 * uniform() };
}

/** Of each ten positions: four stocks, two European and two American options, a bond, and a future or cash. */
function mixedBook(count: number, stocks: string[]): Position[] {
  const uniform = uniforms(2);
  return Array.from({ length: count }, (_, i): Position => {
    const place = i % stocks.length;
    const [underlying = "", currency] = [stocks[place], ["USD", "EUR", "GBP", "JPY"][place % 4]];
    const quantity = Math.round(1000 * (uniform() - 0.3)) || 1;
    if (i % 10 < 4) return { underlying, type: "stock", quantity, currency };
    if (i % 10 < 8) return { ...option(uniform, underlying, i % 2 ? "american" : "european"), quantity, currency };
    if (i % 10 === 8)
      return {
        type: "bond",
        quantity: 100 * quantity,
        coupon: 0.04,
        expiry: dateAfter(400 + Math.floor(10_000 * uniform())),
        currency: "USD",
      };
    return i % 20 === 9
      ? { underlying, type: "future", quantity, multiplier: 5, currency }
      : { type: "cash", quantity, currency };
  });
}

async function american(bench: Bench) {
  const [engine, { data, stocks }, uniform] = [await bench.engine(), market(17), uniforms(1)];
  const book = Array.from({ length: 200 }, (_, i) => option(uniform, stocks[i % 10] ?? "", "american"));
  const request = { data, book, rate, models: ["blend"], confidences: [0.99], breakdown: false, keepScenarios: true };
  const ours = await bench.time("The blend of 200 American options, as a whole call", () => engine.bookRisk(request));
  const each =
    (1e6 * ours.cpu) / book.length / (ours.value.scenarios?.profits ?? []).reduce((sum, { length }) => sum + length, 0);
  bench.note("  for each price", each, " ns");

  // Each scenario's price is read from a book of one option, whose volatility has a series so that QuantLib can follow it.
  const [prices, points] = [
    data.series[7]?.values ?? [],
    data.series[8]?.values.map((x) => 30 * (x / 100) ** 0.5) ?? [],
  ];
  const history = {
    dates: data.dates,
    series: [
      { name: "S0", values: prices },
      { name: "vol", kind: "rates", values: points },
    ],
  };
  const sample = book.slice(0, 12).map((terms) => ({ ...terms, underlying: "S0", volSeries: "vol" }));
  const stretch = 20;
  const ends = Array.from({ length: days / stretch - 2 }, (_, i) => stretch * (i + 2));
  const job = {
    rate,
    volShifts: ends.map((end) => (Number(points[end + stretch]) - Number(points[end])) / 100),
    options: sample.map((terms) => ({
      ...terms,
      days: (Date.parse(terms.expiry) - Date.parse(dateAfter(0))) / 864e5 - stretch,
      spots: ends.map((end) => (100 * Number(prices[end + stretch])) / Number(prices[end])),
    })),
  };
  const output = bench.peer("QuantLib")?.(readFileSync(fromRoot("build/bench/american.py"), "utf8"), {
    "job.json": JSON.stringify(job),
  });
  if (!output) return;
  bench.note("  QuantLib's fast scheme, for each price", printed(output, "ns"), " ns");
  bench.target("American options against QuantLib", printed(output, "ns") / each, { atLeast: 50 });
  const theirs: number[][] = JSON.parse(output.slice(output.indexOf("[")));
  // With every day in its dates, a horizon of 20 periods is 20 calendar days.
  history.dates = data.dates.map((_, t) => dateAfter(t - days));
  let worst = 0;
  for (const [i, terms] of sample.entries()) {
    const alone = { data: history, book: [terms], rate, horizon: stretch, models: ["historical"] };
    const { value } = await engine.bookRisk(alone);
    const { outcomes } = (await engine.backtest({ ...alone, window: 2 * stretch, hold: "exposures" })).forecasts;
    for (const [k, profit] of outcomes.entries())
      worst = Math.max(worst, Math.abs(Number(value) + profit - Number(theirs[i]?.[k])) / terms.strike);
  }
  bench.target("Largest error against its accurate scheme, per 10,000 of strike", 1e4 * worst, { atMost: 1, unit: "" });
}

async function mixed(bench: Bench) {
  const [engine, { data, stocks }] = [await bench.engine(), market(500)];
  const blend = (count: number, breakdown = true) =>
    engine.bookRisk({ data, book: mixedBook(count, stocks), baseCurrency: "USD", rate, models: ["blend"], breakdown });
  const few = await bench.time("The blend and its breakdown: 500 factors, 500 positions", () => blend(500), {
    runs: 1,
  });
  const many = await bench.time("The same with 5,000 positions", () => blend(5000), { runs: 3, warmUps: 0 });
  bench.target("memory for that book", bench.memory(engine), { atMost: 500, unit: " MB" });
  bench.target("Ten times the positions", many.cpu / few.cpu, { atMost: 12 });
  const uniform = uniforms(3);
  const scenarios = Array.from({ length: 1000 }, (_, i) => {
    const [name, start] = [`scenario ${i}`, Math.floor((days - 60) * uniform())];
    const shocks = {
      [stocks[i % stocks.length] ?? ""]: -0.4 * uniform(),
      EURUSD: 0.2 * uniform() - 0.1,
      y10: 2 * uniform() - 1,
    };
    return i % 2 ? { name, shocks } : { name, from: data.dates[start], to: data.dates[start + 1 + (i % 59)] };
  });
  const cpuOf = (work: () => unknown) => async () => (await timed(work, 1)).cpu;
  await bench.race(
    "1,000 stress scenarios on that book, against its blend alone",
    1,
    cpuOf(() => engine.stress({ data, book: mixedBook(5000, stocks), baseCurrency: "USD", rate, scenarios })),
    cpuOf(() => blend(5000, false)),
  );

  const rows = Array.from({ length: days }, (_, t) =>
    data.series.map(({ values }) => 100 * (Number(values[t + 1]) / Number(values[t]) - 1)),
  );
  const script = `open returns.csv --quiet
setobs 1 1 --special-time-series
list all = dataset
set stopwatch
loop foreach i all
  catch garch 1 1 ; $i const --quiet
endloop
printf "ms=%g\\n", 1000 * $stopwatch
`;
  const output = bench.peer("gretl")?.(script, {
    "returns.csv": `${[data.series.map((_, i) => `r${i}`), ...rows].join("\n")}\n`,
  });
  if (!output) return;
  bench.note("  gretl's 500 GARCH fits", printed(output, "ms"), " ms");
  bench.target("That book, over gretl's time", many.cpu / printed(output, "ms"), { atMost: 5 });
}

async function trialOnThePage(bench: Bench) {
  const { data, stocks } = market(500);
  const fields = [
    "underlying",
    "type",
    "quantity",
    "currency",
    "strike",
    "expiry",
    "vol",
    "yield",
    "style",
    "coupon",
    "multiplier",
  ] as const;
  const tables = {
    "prices.csv": [
      ["Date", ...data.series.map(({ name }) => name)],
      ...data.dates.map((date, t) => [date, ...data.series.map(({ values }) => values[t]?.toPrecision(7))]),
    ],
    "positions.csv": [fields, ...mixedBook(5000, stocks).map((row) => fields.map((field) => row[field]))],
  };
  const [server, browser] = [await serve(fromRoot("dist/site"), {}), await chromium.launch(launchOptions())];
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(300_000);
    await page.goto(server.url);
    const files = Object.entries(tables).map(([name, rows]) => ({
      name,
      mimeType: "text/csv",
      buffer: Buffer.from(rows.join("\n")),
    }));
    await page.locator("input[type=file]").first().setInputFiles(files);
    const click = (selector: string) =>
      page.evaluate((wanted) => document.querySelector<HTMLElement>(wanted)?.click(), selector);
    const wait = async (act: () => Promise<unknown>, until: () => Promise<unknown>) => {
      const began = performance.now();
      await act();
      await until();
      return performance.now() - began;
    };
    await page
      .getByLabel("Interest rate")
      .and(page.locator("input"))
      .fill(String(100 * rate));
    await page.getByLabel("Base currency").and(page.locator("input")).fill("USD");
    const sell = 'button[aria-label^="Try selling"]';
    const first = await wait(
      () => page.keyboard.press("Enter"),
      () => shown(page, sell),
    );
    bench.note("On the page, the first figures of that book", first, " ms");
    await page.locator('[data-busy="false"]').waitFor();
    const trial = await wait(
      () => click(sell),
      () => shown(page, "[data-testid=what-if]"),
    );
    bench.note("A trial trade on it", trial, " ms");
    bench.target("The trial, as a share of the first run", trial / first, { atMost: 0.1, unit: "" });
    bench.note(
      "Turning a page of its list",
      await wait(
        () => click('button[aria-label="Next page of Positions"]'),
        () => shown(page, '[aria-label="Quantity, row 11"]'),
      ),
      " ms",
    );
  } finally {
    await browser.close();
    await server.close();
  }
}
