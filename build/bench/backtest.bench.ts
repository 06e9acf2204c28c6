// Rolling refits on 500-day windows against gretl and fGarch, and the gain from a second worker.
import type { BacktestRequest, BacktestResult } from "tailgauge";
import { type Bench, fasterGarch, median, printed, timed } from "./harness";

const window = 500;
const studyModels = ["normal", "student-t", "skew-t", "evt", "gc-mm", "gc-ml", "gc-aic"];
const fGarchWindows = 12;

export default async function (bench: Bench): Promise<void> {
  const returns = await bench.returns(window + 3500);
  const data = { series: [{ name: "returns", kind: "returns", values: returns }] };
  const percent = { "returns.csv": `r\n${Array.from(returns, (r) => 100 * r).join("\n")}\n` };
  await dailyRefits(bench, { data, window, models: ["normal"], confidences: [0.99] }, percent);
  await study(bench, { data, window, mean: "arma11", models: studyModels, confidences: [0.95, 0.99] }, percent);

  const engine = await bench.engine();
  const unasked = await bench.time("The page's backtest of one series", () => engine.backtest({ data, budget: 5 }), {
    runs: 3,
  });
  bench.note("  its plan", `${unasked.value.plan.days} days, refit every ${unasked.value.plan.refitEvery}`);
  bench.note("  estimated time over measured", (1000 * unasked.value.plan.seconds) / unasked.cpu, "×");
}

async function dailyRefits(bench: Bench, request: BacktestRequest, files: Record<string, string>): Promise<void> {
  const engine = await bench.engine();
  const ours = await bench.time("AR(1)-GARCH(1,1), daily refits and all tests", () => engine.backtest(request), {
    runs: 9,
    warmUps: 3,
  });
  const { days } = ours.value.plan;
  bench.note("  a window, in processor time", (1000 * ours.cpu) / days, " µs");
  const gretl = bench.peer("gretl");
  if (!gretl) return;
  // gretl can only time itself by the clock, so both sides are.
  await bench.race(
    "Daily refits against gretl, a window",
    40,
    async () => (await timed(() => engine.backtest(request), 9)).wall / days,
    () => fasterGarch(gretl, (option) => gretlScript(days, option), files),
  );
}

/** Every fifth window is fitted: each is a cold fit, so they cost the same as all would. */
function gretlScript(days: number, option: string): string {
  return `open returns.csv --quiet
setobs 1 1 --special-time-series
series lagged = r(-1)
scalar fits = 0
set stopwatch
loop for (t = 2; t <= ${days}; t += 5)
  smpl t t+${window - 1}
  catch garch 1 1 ; r const lagged --quiet ${option}
  fits++
endloop
printf "ms=%g\\n", 1000 * $stopwatch / fits
`;
}

async function study(bench: Bench, request: BacktestRequest, files: Record<string, string>): Promise<void> {
  const [one, two] = [await bench.engine(1), await bench.engine(2)];
  for (const engine of [one, two]) await engine.backtest({ ...request, days: 500 });
  const times = { runs: 3, warmUps: 0 };
  const alone = await bench.time("Seven ARMA(1,1)-GARCH models, one worker", () => one.backtest(request), times);
  const paired = await bench.time("The same on two workers", () => two.backtest(request), times);
  if (JSON.stringify(alone.value) !== JSON.stringify(paired.value)) throw new Error("Two workers changed the result.");
  bench.target("Two workers against one", alone.wall / paired.wall, { atLeast: 1.6 });
  bench.target("Memory of a worker", Math.max(bench.memory(one), bench.memory(two)), { atMost: 150, unit: " MB" });

  const { days } = alone.value.plan;
  bench.note("  a day", alone.cpu / days, " ms");
  const fGarch = bench.peer("fGarch");
  if (!fGarch) return;
  const sampled = Array.from({ length: fGarchWindows }, (_, i) => Math.floor(((i + 0.5) * days) / fGarchWindows));
  let output = "";
  await bench.race(
    `The study against fGarch's three fits (on ${fGarchWindows} days), a day`,
    1200,
    async () => (await timed(() => one.backtest(request), 1)).cpu / days,
    () => {
      output = fGarch(fGarchScript(sampled), files);
      return printed(output, "ms");
    },
  );
  bench.note("  median gap between its normal 99% VaR and ours", 100 * gapTo(output, alone.value, sampled), "%");
}

function fGarchScript(days: number[]): string {
  return `suppressMessages(library(fGarch))
r <- read.csv("returns.csv")$r
fit <- function(day, law) try(suppressWarnings(garchFit(~ arma(1, 1) + garch(1, 1), r[day + 1:${window}],
  cond.dist = law, trace = FALSE)), silent = TRUE)
days <- c(${days})
invisible(fit(0, "norm"))
spent <- system.time(fits <- lapply(days, function(day) lapply(c("norm", "std", "sstd"), fit, day = day)))
cat("ms=", 1000 * (spent[["user.self"]] + spent[["sys.self"]]) / length(days), "\\n")
for (i in seq_along(days)) {
  ahead <- try(suppressWarnings(predict(fits[[i]][[1]], n.ahead = 1)), silent = TRUE)
  if (is.data.frame(ahead)) cat("var", days[i], "=", -qnorm(0.01, ahead$meanForecast, ahead$standardDeviation) / 100, "\\n", sep = "")
}
`;
}

/** Shows that both programs did the same job. */
function gapTo(output: string, result: BacktestResult, days: number[]): number {
  const ours = result.forecasts.lines.find((line) => line.model === "normal" && line.confidence === 0.99);
  const forecast = days.filter((day) => output.includes(`var${day}=`));
  return median(forecast.map((day) => Math.abs(printed(output, `var${day}`) / (ours?.var[day] as number) - 1)));
}
