// A cold fit against gretl's, and how often a warm refit falls short of a cold fit from every start.
import type { Engine, Table } from "tailgauge";
import { type Bench, fasterGarch, timed } from "./harness";

const window = 500;
const sampleEvery = 3;

export default async function (bench: Bench): Promise<void> {
  const engine = await bench.engine();
  await coldFit(bench, engine, await bench.returns(5000));
  const returns = await bench.returns(window + 3500);
  for (const mean of ["ar1", "arma11"]) await warmAgainstCold(bench, engine, returns, mean);

  const data = tableOf(returns.slice(-1000));
  await bench.time("Every default model on 1,000 returns", () => engine.risk({ data }));
  await bench.time("The same over 10 days, 100,000 paths each", () => engine.risk({ data, horizon: 10 }), { runs: 3 });
}

function tableOf(values: Float64Array): Table {
  return { series: [{ name: "returns", kind: "returns", values }] };
}

/** Our time is that of the whole call, to the worker and back. The warm-up outlasts V8's optimising compiler. */
async function coldFit(bench: Bench, engine: Engine, returns: Float64Array): Promise<void> {
  const request = { data: tableOf(returns), models: ["normal"], confidences: [0.99] };
  const files = { "returns.csv": `r\n${Array.from(returns, (r) => 100 * r).join("\n")}\n` };
  const fit = () => engine.risk(request);
  await bench.time(`Cold AR(1)-GARCH(1,1) fit of ${returns.length} returns`, fit, { runs: 101, warmUps: 400 });
  for (const volatility of ["gjr", "egarch", "aparch"]) {
    await bench.time(`  with ${volatility}`, () => engine.risk({ ...request, volatility }), { runs: 21, warmUps: 20 });
  }
  const gretl = bench.peer("gretl");
  if (!gretl) return;
  const ours = async () => (await timed(fit, 101)).wall;
  await bench.race("Cold fit against gretl", 6, ours, () => fasterGarch(gretl, gretlScript, files));
}

function gretlScript(option: string): string {
  return `open returns.csv --quiet
setobs 1 1 --special-time-series
series lagged = r(-1)
matrix times = zeros(21, 1)
loop i = 1..21
  set stopwatch
  garch 1 1 ; r const lagged --quiet ${option}
  times[i] = $stopwatch
endloop
printf "ms=%g\\n", 1000 * quantile(times, 0.5)
`;
}

async function warmAgainstCold(bench: Bench, engine: Engine, returns: Float64Array, mean: string): Promise<void> {
  const request = { mean, confidences: [0.99] };
  const { forecasts, plan } = await engine.backtest({ ...request, data: tableOf(returns), window, models: ["normal"] });
  const parameters = forecasts.fits[0]?.parameters ?? [];
  let [short, windows] = [0, 0];
  for (let day = 0; day < plan.days; day += sampleEvery, windows++) {
    const values = returns.slice(day, day + window);
    const cold = await engine.fit({ ...request, data: tableOf(values), model: "normal" });
    const warm = Object.fromEntries(parameters.map(({ name, values }) => [name, values[day] as number]));
    if (!(logLikelihood(values, warm) >= (cold.logLikelihood as number) - 0.01)) short++;
  }
  const label = `Warm ${mean} refits over 0.01 short, of ${windows}`;
  bench.target(label, (100 * short) / windows, { atMost: 2, unit: "%" });
}

/** The Gaussian log-likelihood, written apart from the engine so that it judges the parameters alone. */
function logLikelihood(returns: Float64Array, params: Record<string, number>): number {
  const { mu = 0, phi = 0, theta = 0, omega = 0, alpha = 0, beta = 0 } = params;
  let expected = mu;
  const squares = returns.map((r) => {
    const shock = r - expected;
    expected = mu + phi * (r - mu) + theta * shock;
    return shock * shock;
  });
  let variance = omega + ((alpha + beta) * squares.reduce((a, b) => a + b)) / squares.length;
  let sum = 0;
  for (const square of squares) {
    sum -= (Math.log(2 * Math.PI * variance) + square / variance) / 2;
    variance = omega + alpha * square + beta * variance;
  }
  return sum;
}
