import type { RiskCurves } from "tailgauge";
import { Chart, format, type Marker, Segments, type Trace, useViewSettings } from "../../kit";
import type { Figures, Pair } from "./figures";
import type { Answer } from "./use-answer";

interface ChartProps {
  figures: Figures;
  answer: Answer;
}

/** The charts show the position's profit, which for a short is the opposite of the series' own move. */
function profitLabel({ unit, losesOn }: Figures): string {
  const short = losesOn === "rise";
  const labels = {
    fraction: short ? "Return of the short" : "Return",
    points: "Profit, in points",
    rate: short ? "Fall of the rate" : "Rise of the rate",
  };
  return labels[unit as keyof typeof labels] ?? "Profit";
}

export function Densities({
  figures,
  answer,
  pairs,
  curves,
}: ChartProps & { pairs: readonly Pair[]; curves: RiskCurves }) {
  const [{ scale }, update] = useViewSettings("risk", { scale: "whole" });
  const tail = scale === "tail";
  const { histogram, grid, densities } = curves;
  const lines = pairs.flatMap(({ model, label }): Trace[] => {
    const y = densities.find((line) => line.model === model)?.density;
    return y ? [{ label, model, y, width: model === answer.model ? 2.5 : 1.25 }] : [];
  });
  const markers: Marker[] = [];
  if (answer.forVaR.var !== null) markers.push({ x: -answer.forVaR.var, label: "VaR", colour: "ink" });
  if (answer.forES.es !== null) markers.push({ x: -answer.forES.es, label: "ES", colour: "ink" });

  const peak = Math.max(...histogram.y);
  const peakAt = histogram.x[histogram.y.indexOf(peak)];
  const faintest = Math.min(...histogram.y.filter((height) => height > 0));
  // Beyond its last few paths, the density of a simulation is noise.
  const simulated = answer.forVaR.varError !== undefined;
  const farthest = Math.min(grid[0] ?? 0, ...markers.map(({ x = 0 }) => 1.08 * x));
  return (
    <Chart
      title="The forecast distribution"
      note="Each model’s density, over past shocks rescaled to today’s volatility."
      actions={
        <Segments
          label="Part of the distribution"
          value={scale}
          options={[
            { value: "whole", label: "Whole" },
            { value: "tail", label: "Loss tail, log scale" },
          ]}
          onChange={(chosen) => update({ scale: chosen })}
        />
      }
      x={{
        label: profitLabel(figures),
        values: grid,
        format: format.inUnit(figures.unit),
        min: farthest,
        max: tail ? peakAt : grid.at(-1),
      }}
      y={{ label: "Density", log: tail, min: tail ? faintest / (simulated ? 2 : 30) : 0 }}
      traces={[{ label: "History", kind: "bars", colour: "faint", ...histogram }, ...lines]}
      markers={markers}
    />
  );
}

export function VolatilityBand({ figures, curves }: { figures: Figures; curves: RiskCurves }) {
  const { dates, changes, mean, deviation } = curves;
  const edge = (deviations: number) => mean.map((centre, t) => centre + deviations * (deviation[t] ?? Number.NaN));
  const label = profitLabel(figures);
  return (
    <Chart
      title="Returns and volatility"
      note="The band is what the filter expected just before each change. Drag to zoom."
      x={{ label: dates ? "Date" : "Change", dates }}
      y={{ label, format: format.inUnit(figures.unit) }}
      traces={[
        { label: "Two deviations either side", y: edge(-2), upper: edge(2), colour: "accent" },
        { label, y: changes, colour: "muted", width: 0.75 },
      ]}
    />
  );
}

export function TermStructure({ figures, answer }: ChartProps) {
  const [forVaR, forES] = [answer.forVaR.term, answer.forES.term];
  if (!forVaR || !forES) return null;
  const { model } = answer;
  return (
    <Chart
      title="Risk by horizon"
      note="Simulated through the filter. Square-root scaling is only a comparison: it ignores that volatility reverts and tails thin."
      x={{ label: `Horizon, in ${figures.step}s`, values: forVaR.map(({ horizon }) => horizon) }}
      y={{
        label: "Loss",
        format: format.inUnit(figures.unit),
        min: forVaR.every((point) => (point.var ?? 0) >= 0) ? 0 : undefined,
      }}
      traces={[
        {
          label: `VaR ${format.level(answer.forVaR.confidence)}`,
          model,
          width: 2,
          dashed: false,
          y: forVaR.map((point) => point.var),
        },
        { label: "VaR by square root", model, dashed: true, y: forVaR.map((point) => point.rootVar) },
        {
          label: `ES ${format.level(answer.forES.confidence)}`,
          colour: "ink",
          width: 2,
          y: forES.map((point) => point.es),
        },
        { label: "ES by square root", colour: "ink", dashed: true, y: forES.map((point) => point.rootEs) },
      ]}
    />
  );
}
