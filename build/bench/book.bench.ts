// Option books: the experiment of Date and Bustreo's section 5 against NumPy, and the memory of a large book.
import { readFileSync } from "node:fs";
import type { Position } from "tailgauge";
import { uniforms, weekdays } from "../../web/test/market";
import { fromRoot } from "../files";
import { type Bench, printed, timed } from "./harness";

const terms = { years: 1, vol: 0.24, rate: 0.05, paths: 100_000 };

/** 1,000 days of stocks with t(4) to t(10) returns, correlated through one factor, and options a year from expiry. */
function simulateBook(stocks: number, optionsEach: number) {
  const uniform = uniforms(4);
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const chiSquare = (nu: number) => Array.from({ length: nu }, normal).reduce((sum, z) => sum + z * z, 0);
  const dates = weekdays(1001);
  const market = Float64Array.from(dates, normal);
  const book: Position[] = [];
  const series = Array.from({ length: stocks }, (_, i) => {
    const [name, nu, loading] = [`S${i}`, 4 + (i % 7), 0.1 + 0.7 * uniform()];
    let price = 12 + 111 * uniform();
    const values = market.map((common) => {
      const z = loading * common + Math.sqrt(1 - loading ** 2) * normal();
      price *= Math.exp(0.015 * z * Math.sqrt((nu - 2) / chiSquare(nu)));
      return price;
    });
    book.push({ underlying: name, type: "stock", quantity: 1 });
    for (let k = 0; k < optionsEach; k++) {
      const [type, strike] = [k % 2 ? "put" : "call", price * (0.7 + 0.6 * uniform())];
      book.push({ underlying: name, type, quantity: 1, strike, expiry: "2025-12-31", vol: terms.vol });
    }
    return { name, kind: "prices", values };
  });
  return { data: { dates, series }, book, rate: terms.rate, paths: terms.paths };
}

export default async function (bench: Bench) {
  const request = simulateBook(50, 1);
  const engine = await bench.engine();
  const fullMonteCarlo = () => engine.bookRisk({ ...request, models: ["full-mc"] });
  const full = await bench.time("full-mc: 50 stocks, 50 calls, 100,000 paths", fullMonteCarlo);
  const quick = await bench.time("delta-gamma-q on the same book", () => engine.deltaGammaQ(request), {
    runs: 15,
    warmUps: 5,
  });
  await bench.time("all seven methods, with charts", () => engine.bookRisk({ ...request, charts: true }), { runs: 3 });

  const job = JSON.stringify({
    ...terms,
    prices: request.data.series.map(({ values }) => [...values]),
    strikes: request.book.flatMap(({ strike }) => strike ?? []),
  });
  const python = bench.peer("numpy");
  if (python) {
    let output = "";
    const numpy = await bench.race(
      "full-mc against NumPy, in processor time",
      4,
      async () => (await timed(fullMonteCarlo, 5)).cpu,
      () => {
        output = python(readFileSync(fromRoot("build/bench/book.py"), "utf8"), { "job.json": job });
        return printed(output, "ms");
      },
    );
    const ours = full.value.rows.find(({ confidence }) => confidence === 0.99);
    bench.note("99% VaR and ES: ours", `${ours?.var?.toFixed(2)} and ${ours?.es?.toFixed(2)}`);
    bench.note(
      "99% VaR and ES: NumPy's",
      `${printed(output, "var").toFixed(2)} and ${printed(output, "es").toFixed(2)}`,
    );
    bench.target("delta-gamma-q against NumPy's full Monte Carlo", numpy / quick.cpu, { atLeast: 10 });
  }

  const [large, roomy] = [simulateBook(500, 9), await bench.engine()];
  await bench.time(
    "all seven methods: 500 factors, 5,000 positions",
    () => roomy.bookRisk({ ...large, charts: true }),
    {
      runs: 1,
      warmUps: 0,
    },
  );
  bench.target("memory for that book", bench.memory(roomy), { atMost: 500, unit: " MB" });
}
