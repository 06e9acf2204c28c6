// A wide portfolio against gretl's fits alone, the growth with the days, and the page's own backtest.
import type { RiskRequest } from "tailgauge";
import { simulateReturns } from "../../web/test/market";
import { type Bench, printed } from "./harness";

const [assets, days] = [500, 2500];
/** The budget that the page asks for. */
const budgetSeconds = 5;

function portfolioOf(length: number, width: number) {
  const series = simulateReturns(length, width).map((values, i) => ({ name: `s${i}`, kind: "returns", values }));
  return { data: { series }, series: series.map(({ name }) => name) };
}

export default async function (bench: Bench): Promise<void> {
  await wide(bench);
  await unasked(bench);
}

async function wide(bench: Bench): Promise<void> {
  const engine = await bench.engine();
  const time = (length: number, width: number) => {
    const request: RiskRequest = { ...portfolioOf(length, width), models: ["snp", "gc-sum"] };
    return bench.time(`snp and gc-sum, ${width} assets × ${length} days`, () => engine.risk(request), { runs: 3 });
  };
  const ours = await time(days, assets);
  if (ours.value.rows.some((row) => row.es === null)) throw new Error("A model gave no figure.");
  bench.target("Memory", bench.memory(engine), { atMost: 500, unit: " MB" });

  const gretl = bench.peer("gretl");
  if (gretl) {
    const { data, series } = portfolioOf(days, assets);
    const rows = Array.from({ length: days }, (_, t) =>
      data.series.map(({ values }) => (100 * Number(values[t])).toFixed(6)),
    );
    const files = { "returns.csv": `${[series, ...rows].join("\n")}\n` };
    const theirs = Math.min(...["", "--fcp"].map((option) => printed(gretl(gretlScript(option), files), "ms")));
    bench.note("gretl, the 500 fits alone, by the faster of its two algorithms", theirs, " ms");
    // gretl's stopwatch is the clock, so ours is too.
    bench.target("Our time over gretl's", ours.wall / theirs, { atMost: 2 });
  }

  const [short, long] = [await time(days, 50), await time(10 * days, 50)];
  bench.target("Ten times the days", long.cpu / short.cpu, { atMost: 12 });
}

const gretlScript = (option: string) => `open returns.csv --quiet
setobs 1 1 --special-time-series
list assets = dataset
set stopwatch
loop foreach i assets
  series lagged = $i(-1)
  catch garch 1 1 ; $i const lagged --quiet ${option}
endloop
printf "ms=%g\\n", 1000 * $stopwatch
`;

async function unasked(bench: Bench): Promise<void> {
  const engine = await bench.engine();
  const request = { ...portfolioOf(3500, 30), budget: budgetSeconds };
  const run = await bench.time("The page's backtest of 30 assets, one worker", () => engine.backtest(request), {
    runs: 3,
  });
  const { plan } = run.value;
  bench.note("  its plan", `${plan.days} days, window ${plan.window}, refit every ${plan.refitEvery}`);
  bench.note("  estimated time over measured", (1000 * plan.seconds) / run.cpu, "×");
  bench.target("That backtest against its budget", run.cpu / 1000, { atMost: budgetSeconds, unit: " s" });
}
