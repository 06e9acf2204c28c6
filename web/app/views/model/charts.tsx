import type { FitCurves, FitRequest, FitResult } from "tailgauge";
import { Chart, format, Segments, type Trace, useApp, useViewSettings } from "../../kit";

interface CurveProps {
  model: string;
  curves: FitCurves;
}

const twoDecimals = format.fixed(2);

export function QQPlot({ model, curves: { qq, normalQq } }: CurveProps) {
  const ends = [Math.min(...qq.x, ...normalQq.x), Math.max(...qq.x, ...normalQq.x)];
  return (
    <Chart
      title="QQ plot"
      note="A law that fits puts the points on the line. Points under it on the left are losses worse than it allows."
      x={{ label: "Quantile of the law", format: twoDecimals }}
      y={{ label: "Residual", format: twoDecimals }}
      traces={[
        { label: "Perfect fit", x: ends, y: ends, colour: "muted", width: 1, dashed: true },
        { label: "Normal law", kind: "points", colour: "faint", width: 4, ...normalQq },
        { label: "Fitted law", kind: "points", model, width: 4.5, ...qq },
      ]}
    />
  );
}

/** A switch between the linear scale and the logarithmic one, on which tails can be seen. */
export function useDensityScale(view: string) {
  const [{ density }, update] = useViewSettings(view, { density: "Linear" });
  const control = (
    <Segments
      label="Density scale"
      value={density}
      options={["Linear", "Log"]}
      onChange={(chosen) => update({ density: chosen })}
    />
  );
  return { log: density === "Log", control };
}

export function ResidualDensity({ model, curves: { histogram, law } }: CurveProps) {
  const { log, control } = useDensityScale("model");
  const faintest = Math.min(...histogram.y.filter((height) => height > 0));
  return (
    <Chart
      title="Residuals and the fitted law"
      note="The law should follow the bars. The log scale shows the tails, where the risk figures are made."
      actions={control}
      x={{ label: "Residual", values: law.x, format: twoDecimals, min: law.x[0], max: law.x.at(-1) }}
      y={{ label: "Density", log, min: log ? faintest / 30 : 0 }}
      traces={[
        { label: "Residuals", kind: "bars", colour: "faint", ...histogram },
        { label: "Normal law", y: law.normal, colour: "muted", width: 1, dashed: true },
        { label: "Fitted law", y: law.density, model, width: 2, dashed: false },
      ]}
    />
  );
}

export function Autocorrelations({ curves }: { curves: FitCurves }) {
  const [{ lagged }, update] = useViewSettings("model", { lagged: "Squares" });
  const residuals = { kind: "bars", colour: "accent" } as const;
  const bars: Trace[] =
    lagged === "Squares"
      ? [
          { label: "Squared changes", kind: "bars", colour: "faint", y: curves.unfilteredAutocorrelations },
          { label: "Squared residuals", ...residuals, y: curves.squaredAutocorrelations },
        ]
      : [{ label: "Residuals", ...residuals, y: curves.autocorrelations }];
  const bound = curves.autocorrelationBound;
  const heights = bars.flatMap(({ y }) => Array.from(y, (r) => r || 0));
  return (
    <Chart
      title="Autocorrelations"
      note="A filter that works leaves about 19 bars in 20 between the dashed lines."
      actions={
        <Segments
          label="Autocorrelations of"
          value={lagged}
          options={["Squares", "Residuals"]}
          onChange={(chosen) => update({ lagged: chosen })}
        />
      }
      x={{ label: "Lag", categories: Array.from(curves.autocorrelations, (_, i) => String(i + 1)) }}
      y={{
        label: "Autocorrelation",
        format: format.fixed(3),
        min: 1.3 * Math.min(-bound, ...heights),
        max: 1.1 * Math.max(1.2 * bound, ...heights),
      }}
      traces={bars}
      markers={[{ y: bound }, { y: -bound }]}
    />
  );
}

export function ThresholdPlot({ fit }: { fit: FitResult }) {
  const [{ tail }, update] = useViewSettings("model", { tail: "VaR" });
  const chosen = useApp().settings.value.confidence;
  const rows = fit.thresholds;
  if (!rows) return null;
  const byConfidence = fit.rows.map(({ confidence }, i): Trace => {
    const y = rows.map((row) => row.var[i]);
    const look: Partial<Trace> =
      confidence === chosen ? { model: "evt", width: 2 } : { colour: i % 2 ? "muted" : "faint", dashed: true };
    return { label: `VaR ${format.level(confidence)}`, y, ...look };
  });
  const shape = tail !== "VaR";
  return (
    <Chart
      title="Extreme-value threshold"
      note="Where the lines are level, the choice of tail does not matter."
      actions={
        <Segments
          label="Figure plotted"
          value={tail}
          options={["VaR", "Shape"]}
          onChange={(chosen) => update({ tail: chosen })}
        />
      }
      x={{ label: "Share of the losses in the tail", values: rows.map((row) => row.tailShare), format: format.level }}
      y={shape ? { label: "Tail shape, xi" } : { label: "Extreme-value VaR", format: format.inUnit(fit.unit) }}
      traces={shape ? [{ label: "xi", model: "evt", y: rows.map((row) => row.xi), width: 2 }] : byConfidence.reverse()}
      markers={[{ x: (fit.run.request as FitRequest).tailShare, label: "In use" }]}
    />
  );
}
