import type { ComponentChildren } from "preact";
import type { BacktestFit } from "tailgauge";
import { Chart, format, recursionOf, SelectField, type Trace, useApp, useViewSettings } from "../../kit";
import { lineOf, type TestRecord } from "./record";

const timeAxis = ({ forecasts: { dates } }: TestRecord) => ({ label: dates ? "Date" : "Forecast number", dates });

const asLosses = (figures: Float64Array) => figures.map((figure) => -figure);

/** Some of the outcomes, with gaps for the rest. */
function only(outcomes: Float64Array, days: readonly number[]): Float64Array {
  const picked = outcomes.map(() => Number.NaN);
  for (const day of days) picked[day] = outcomes[day] ?? Number.NaN;
  return picked;
}

/** What happened against what was forecast. The other models' lines wait in the legend. */
export function OutcomesChart(props: { record: TestRecord; axis: string; actions?: ComponentChildren }) {
  const { record, axis, actions } = props;
  const { forecasts, row, rows } = record;
  const line = lineOf(forecasts, row);
  if (!line) return null;
  const alone = rows.length === 1;
  const look = alone ? ({ colour: "accent" } as const) : { model: row.model };
  const failed = forecasts.fits.find(({ model }) => model === row.model)?.failedDays ?? [];
  const exceptions = line.exceptions.map(({ day }) => day);
  const traces: (Trace | false)[] = [
    { label: axis, y: forecasts.outcomes, kind: "points", colour: "faint", width: 3 },
    { label: alone ? "VaR" : `VaR: ${row.label}`, y: asLosses(line.var), width: 1.25, ...look },
    line.es.some(Number.isFinite) && {
      label: "ES",
      y: asLosses(line.es),
      width: 1,
      dashed: true,
      hidden: true,
      ...look,
    },
    { label: "Exception", y: only(forecasts.outcomes, exceptions), kind: "points", colour: "bad", width: 6 },
    failed.length > 0 && {
      label: "Failed fit",
      y: only(asLosses(line.var), failed),
      kind: "points",
      colour: "caution",
    },
    ...rows.map((other) => {
      const y = lineOf(forecasts, other)?.var;
      return other !== row && !!y && { label: other.label, model: other.model, y: asLosses(y), width: 1, hidden: true };
    }),
  ];
  return (
    <Chart
      title={`${axis}s against the ${format.level(row.confidence)} VaR`}
      note={`${alone || row.place === 1 ? "" : `${row.summary} `}Drag across the chart to zoom${alone ? "." : "; add other models from the legend."}`}
      actions={actions}
      x={timeAxis(record)}
      y={{ label: axis, format: record.show }}
      traces={traces.filter((trace) => trace !== false)}
      height={340}
    />
  );
}

const meanings: Record<string, string> = {
  mu: "mean",
  phi: "autoregression",
  theta: "moving average",
  omega: "variance floor",
  alpha: "reaction to shocks",
  gamma: "extra reaction to losses",
  beta: "memory of volatility",
  delta: "power of volatility",
  nu: "degrees of freedom",
  skew: "1 is symmetric",
  xi: "tail shape",
  d3: "skewness term",
  d4: "kurtosis term",
  rho: "correlation",
};

const underRecursion: Record<string, Record<string, string>> = {
  egarch: { omega: "base of log variance", alpha: "reaction to sign", gamma: "reaction to size" },
  aparch: { omega: "volatility floor", gamma: "lean toward losses" },
};

/** One parameter of the model in view, as each day's window estimated it. */
export function ParametersChart({ record }: { record: TestRecord }) {
  const [{ parameter }, update] = useViewSettings("backtest", { parameter: "alpha" });
  const { volatility } = useApp().settings.value;
  const { row } = record;
  const fit: BacktestFit | undefined = record.forecasts.fits.find(({ model }) => model === row.model);
  const shown = fit?.parameters.find(({ name }) => name === parameter) ?? fit?.parameters.at(-1);
  if (!fit || !shown) return null;
  const names = fit.parameters.map(({ name }) => name);
  const words = { ...meanings, ...underRecursion[recursionOf(row.model, names, volatility)] };
  const titled = (name: string) => (words[name] ? `${name} (${words[name]})` : name);
  const options = names.map((name) => ({ value: name, label: titled(name) }));
  return (
    <Chart
      title="Parameters over time"
      note={`${row.label}, as fitted to the window before each ${record.step}.`}
      actions={
        <SelectField
          label="Parameter"
          value={shown.name}
          options={options}
          onChange={(to) => update({ parameter: to })}
        />
      }
      x={timeAxis(record)}
      y={{ label: shown.name, format: format.number }}
      traces={[{ label: titled(shown.name), y: shown.values, model: row.model, width: 1.25 }]}
      height={320}
    />
  );
}
