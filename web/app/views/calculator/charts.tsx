import { useRef } from "preact/hooks";
import type { Curve, EvaluateResult, LawRow, LawSpec } from "tailgauge";
import { Chart, format, type Marker, type Run, useRun } from "../../kit";
import { useDensityScale } from "../model/charts";

export function Density({ curves, row }: { curves: EvaluateResult["curves"]; row: LawRow }) {
  const { log, control } = useDensityScale("calculator");
  const markers: Marker[] = [];
  if (row.var !== null) markers.push({ x: -row.var, label: "VaR", colour: "ink" });
  if (row.es !== null) markers.push({ x: -row.es, label: "ES", colour: "ink" });
  const tail = curves.density.map((height, i) => ((curves.x[i] ?? 0) <= -(row.var ?? Infinity) ? height : Number.NaN));
  const peak = Math.max(...curves.density.filter(Number.isFinite));
  return (
    <Chart
      title="Density"
      note="Losses are on the left. ES is the mean of the shaded tail."
      actions={control}
      height={300}
      x={{ label: "Profit", values: curves.x, format: format.number }}
      y={{ label: "Density", log, min: log ? peak / 1e4 : 0 }}
      traces={[
        { label: "This law", y: curves.density, width: 2 },
        { label: "Beyond the VaR", kind: "area", colour: "bad", y: tail, width: 2 },
        { label: "Normal, same mean and deviation", y: curves.normal, colour: "muted", width: 1, dashed: true },
      ]}
      markers={markers}
    />
  );
}

/** Cuts a closed convex outline into upright slices, closer together at its ends, to be drawn as a band. */
function slicesOf({ x: xs, y: ys }: Curve) {
  const count = 120;
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const x = Array.from(
    { length: count },
    (_, i) => left + (right - left) * Math.sin(((i + 0.5) * Math.PI) / 2 / count) ** 2,
  );
  const crossings = x.map((at) =>
    Array.from(xs).flatMap((from, i) => {
      const [to = from, start = 0, end = 0] = [xs[i + 1], ys[i], ys[i + 1]];
      return from < at === to < at ? [] : [start + ((end - start) * (at - from)) / (to - from)];
    }),
  );
  return {
    x,
    y: crossings.map((heights) => Math.min(...heights)),
    upper: crossings.map((heights) => Math.max(...heights)),
  };
}

/** Where a Gram-Charlier law is a density. For one that is not, the refusal names a law that shares its region. */
export function Region({ law, run }: { law: LawSpec; run: Run<"evaluate"> }) {
  const nearby = run.error?.fix?.set.law as LawSpec | undefined;
  const standIn = useRun("evaluate", nearby && { law: nearby });
  // The last outline stays while the next is computed, so that the chart holds still under a moving slider.
  const kept = useRef<Curve | undefined>(undefined);
  kept.current = run.error && !nearby ? undefined : (run.fresh?.region ?? standIn.fresh?.region ?? kept.current);
  const region = kept.current;
  const point = { x: [law.d3 ?? 0], y: [law.d4 ?? 0] };
  if (!region) return null;
  return (
    <Chart
      title="Where it is a density"
      note="Outside this region the curve dips below zero. The other terms are as you set them."
      height={220}
      x={{ label: "d3", format: format.fixed(3) }}
      y={{ label: "d4", format: format.fixed(3) }}
      traces={[
        { label: "A density", colour: "accent", ...slicesOf(region) },
        { label: "Your law", kind: "points", colour: nearby ? "bad" : "ink", width: 10, ...point },
      ]}
    />
  );
}
