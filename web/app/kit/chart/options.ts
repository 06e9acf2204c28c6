import uPlot from "uplot";
import { cssColour } from "../colour";
import { brief, type Format } from "../format";
import type { Aligned, Cells } from "./align";
import type { Axis, ChartSpec, HorizontalAxis, Marker, Styled } from "./spec";

export type Drawing = Omit<ChartSpec, "traces"> & { traces: readonly Styled[] };

/** A canvas cannot read CSS variables, so the theme is resolved through an element inside it. */
function themeOf(element: HTMLElement) {
  const style = getComputedStyle(element);
  const channels = new Map<string, string>();
  const paint = (css: string, opacity = 1) => {
    if (!channels.has(css)) {
      element.style.color = css;
      channels.set(css, String(style.color.match(/[\d.]+/g)?.slice(0, 3)));
    }
    return `rgba(${channels.get(css)},${opacity})`;
  };
  return { paint, font: (size: number) => `${size}px ${style.fontFamily}` };
}

type Theme = ReturnType<typeof themeOf>;

/** The uPlot options and data that draw the visible traces. */
export function plotOf(drawing: Drawing, aligned: Aligned, shown: readonly boolean[], host: HTMLElement) {
  const theme = themeOf(host);
  const data: Cells[] = [];
  const series: uPlot.Series[] = [{}];
  const bands: uPlot.Band[] = [];
  const bars = drawing.traces.filter((trace, i) => shown[i] && trace.kind === "bars");
  const drawable = (cells: Cells) =>
    drawing.y.log ? cells.map((y) => (typeof y === "number" && y <= 0 ? null : y)) : cells;
  drawing.traces.forEach((trace, i) => {
    const cells = aligned.traces[i];
    if (!cells || !shown[i]) return;
    const look = seriesOf(trace, theme);
    if (trace.kind === "bars") look.paths = barPaths(drawing.x, bars.indexOf(trace), bars.length);
    for (const edge of cells.upper ? [cells.upper, cells.y] : [cells.y]) {
      data.push(drawable(edge));
      series.push({ ...look });
    }
    if (cells.upper)
      bands.push({ series: [data.length - 1, data.length], fill: theme.paint(cssColour(trace.colour), 0.18) });
  });
  const fromZero = drawing.traces.some(({ kind }) => kind === "bars" || kind === "area");
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [10, drawing.x.dates ? 24 : 16, 0, 0],
    legend: { show: false },
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
    cursor: { y: false, points: { show: false }, drag: { x: !drawing.x.categories, setScale: false, dist: 6 } },
    scales: {
      x: { time: Boolean(drawing.x.dates), distr: drawing.x.log ? 3 : 1, range: (_, min, max) => [min, max] },
      y: { distr: drawing.y.log ? 3 : 1, range: (_, min, max) => verticalRange(drawing.y, min, max, fromZero) },
    },
    axes: [horizontalAxis(drawing.x, theme), verticalAxis(drawing.y, theme)],
    series,
    bands,
    hooks: { draw: [markerPainter(drawing.markers ?? [], theme)] },
  };
  return { options, data: [aligned.x, ...data] as uPlot.AlignedData };
}

/** The horizontal range of the whole chart, with room for the outermost bars and points. */
export function fullRange({ x: axis, traces }: Drawing, x: readonly number[]): [number, number] {
  const [first = 0, last = 1] = [x[0], x.at(-1)];
  let margin = 0;
  if (axis.categories) margin = 0.6;
  else if (first === last) margin = Math.abs(first) / 2 || 1;
  else if (!axis.log && !axis.dates && traces.some(({ kind }) => kind === "bars" || kind === "points"))
    margin = (last - first) * Math.max(0.01, 0.6 / x.length);
  return [axis.min ?? first - margin, axis.max ?? last + margin];
}

function verticalRange(axis: Axis, min: number | null, max: number | null, fromZero: boolean): uPlot.Range.MinMax {
  if (min === null || max === null || !Number.isFinite(max - min)) return axis.log ? [0.1, 1] : [0, 1];
  if (axis.log) return [axis.min ?? min / 1.3, Math.max(axis.max ?? max * 1.3, (axis.min ?? 0) * 10)];
  const [low, high] = fromZero ? [Math.min(min, 0), Math.max(max, 0)] : [min, max];
  const margin = (high - low) * 0.06 || Math.abs(high) * 0.1 || 1;
  return [axis.min ?? (low >= 0 && low < margin ? 0 : low - margin), axis.max ?? high + margin];
}

function seriesOf(trace: Styled, { paint }: Theme): uPlot.Series {
  const colour = (opacity?: number) => paint(cssColour(trace.colour), opacity);
  const line = {
    stroke: colour(),
    width: trace.width ?? 1.5,
    dash: trace.dashed ? [5 * uPlot.pxRatio, 4 * uPlot.pxRatio] : undefined,
    points: { show: false },
    pxAlign: 0,
  };
  switch (trace.kind) {
    case "line":
      return line;
    case "steps":
      return { ...line, paths: uPlot.paths.stepped?.({ align: 1 }) };
    case "area":
      return { ...line, fill: colour(0.18) };
    case "band":
      return { ...line, stroke: colour(0.45), width: trace.width ?? 0.75 };
    case "bars":
      return { points: { show: false }, width: 0, fill: colour(trace.colour === "faint" ? 0.5 : 0.8) };
    case "points": {
      const size = trace.width ?? 5;
      return { paths: () => null, points: { show: true, size, width: 0, fill: colour(size < 4 ? 0.55 : 0.9) } };
    }
  }
}

/** Over categories, several traces of bars stand side by side. */
function barPaths(axis: HorizontalAxis, position: number, traces: number) {
  if (!axis.categories) return uPlot.paths.bars?.({ size: [0.88, 60, 1] });
  const width = 0.76 / traces;
  return uPlot.paths.bars?.({
    disp: {
      x0: { unit: 1, values: (plot) => Array.from(plot.data[0], (x) => x - 0.38 + position * width) },
      size: { unit: 1, values: () => [width * 0.92] },
    },
  });
}

function commonAxis(axis: Axis, { paint, font }: Theme): uPlot.Axis {
  return {
    label: axis.label,
    labelFont: font(12),
    labelSize: 18,
    font: font(11),
    stroke: paint("var(--muted)"),
    grid: { stroke: paint("var(--grid)"), width: 1 },
    ticks: { show: false },
    gap: 6,
    values: (_, ticks) => tickLabels(ticks, axis.format ?? brief),
    ...(axis.log && { filter: (_, ticks) => ticks, splits: (_, __, min, max) => logTicks(min, max) }),
  };
}

function logTicks(min: number, max: number): number[] {
  const decades = Math.log10(max / min);
  const steps = decades > 2.5 ? [1] : decades > 0.8 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(min)); power <= Math.log10(max); power += Math.ceil(decades / 7) || 1) {
    ticks.push(...steps.map((step) => Number(`${step}e${power}`)));
  }
  return ticks.filter((tick) => tick >= min && tick <= max);
}

function tickLabels(ticks: number[], format: Format): string[] {
  const labels = ticks.map((tick) => format(tick).replace(/\.0+(?=\D|$)|(\.\d*[1-9])0+(?=\D|$)/, "$1"));
  // An even scale should not switch to exponents halfway.
  const inFull = ticks.map(brief);
  return labels.some((label) => label.includes("e−")) && inFull.every((label) => label.length < 9) ? inFull : labels;
}

const day = 86_400;
const dateTicks = [
  [365 * day, "{YYYY}"],
  [28 * day, "{MMM} {YYYY}"],
  [day, "{D} {MMM} {YY}"],
  [1, "{D} {MMM} {HH}:{mm}"],
].map((row) => [...row, null, null, null, null, null, null, 1]);

function horizontalAxis(axis: HorizontalAxis, theme: Theme): uPlot.Axis {
  const common = { ...commonAxis(axis, theme), size: 24, space: 68 };
  const { categories } = axis;
  // Years alone need less room than months and days.
  const space = (_: uPlot, __: number, min: number, max: number, width: number) =>
    ((max - min) / width) * 40 > 183 * day ? 40 : 68;
  if (axis.dates) return { ...common, values: dateTicks, space };
  if (!categories) return common;
  return {
    ...common,
    grid: { show: false },
    space: 56,
    incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500],
    values: (plot, ticks) => {
      const room = Math.max(4, Math.floor(plot.bbox.width / uPlot.pxRatio / ticks.length / 6.5));
      return ticks
        .map((tick) => categories[tick - 1] ?? "")
        .map((t) => (t.length > room ? `${t.slice(0, room - 1)}…` : t));
    },
  };
}

function verticalAxis(axis: Axis, theme: Theme): uPlot.Axis {
  return {
    ...commonAxis(axis, theme),
    space: 36,
    size: (_, labels) => 14 + 6.6 * Math.max(2, ...(labels ?? []).map((label) => label.length)),
  };
}

function markerPainter(markers: readonly Marker[], theme: Theme) {
  const colours = markers.map((marker) => theme.paint(cssColour(marker.colour ?? "muted")));
  return (plot: uPlot) => {
    const { ctx, bbox } = plot;
    const pixel = uPlot.pxRatio;
    ctx.save();
    ctx.font = theme.font(11 * pixel);
    ctx.lineWidth = pixel;
    ctx.textBaseline = "bottom";
    ctx.setLineDash([3 * pixel, 3 * pixel]);
    markers.forEach((marker, i) => {
      const upright = marker.x !== undefined;
      const x = upright ? plot.valToPos(marker.x ?? 0, "x", true) : bbox.left;
      const y = upright ? bbox.top : plot.valToPos(marker.y ?? 0, "y", true);
      if (!(x >= bbox.left && x <= bbox.left + bbox.width && y >= bbox.top && y <= bbox.top + bbox.height)) return;
      ctx.strokeStyle = ctx.fillStyle = colours[i] ?? "";
      ctx.beginPath();
      ctx.moveTo(x, y);
      ctx.lineTo(upright ? x : x + bbox.width, upright ? y + bbox.height : y);
      ctx.stroke();
      const reach = ctx.measureText(marker.label ?? "").width + 8 * pixel;
      const obstacles = [
        bbox.left + bbox.width,
        ...markers.map((other) => plot.valToPos(other.x ?? Number.NaN, "x", true)),
      ];
      const leftward = upright && x - reach > bbox.left && obstacles.some((at) => at > x && at < x + reach);
      ctx.textAlign = leftward ? "right" : "left";
      // Each upright label has a line of its own, so that neighbours do not collide.
      ctx.fillText(marker.label ?? "", x + (leftward ? -4 : 4) * pixel, y + (upright ? 13 + 14 * (i % 4) : -2) * pixel);
    });
    ctx.restore();
  };
}
