import { type Signal, useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { useApp } from "../../state/context";
import { cssColour } from "../colour";
import { date, number } from "../format";
import { type Aligned, nearest } from "./align";
import { type Drawing, fullRange, plotOf } from "./options";
import type { HorizontalAxis, Styled } from "./spec";

export type Range = [min: number, max: number];

interface PlotProps {
  title: string;
  drawing: Drawing;
  aligned: Aligned;
  shown: readonly boolean[];
  zoom: Range | undefined;
  onZoom: (range: Range | undefined) => void;
}

/** The canvas and its read-out. Dragging zooms; so do + and −, while the arrow keys move the read-out. */
export function Plot({ title, drawing, aligned, shown, zoom, onZoom }: PlotProps) {
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const slot = useSignal<number | undefined>(undefined);
  const dark = useApp().dark.value;
  const [min, max] = zoom ?? fullRange(drawing, aligned.x);

  const draw = () => {
    const element = host.current;
    if (!element) return;
    const { options, data } = plotOf(drawing, aligned, shown, element);
    const scattered = drawing.traces.every((trace) => trace.kind === "points");
    const select = (chart: uPlot) => {
      const { left, width } = chart.select;
      if (width > 0) onZoom([chart.posToVal(left, "x"), chart.posToVal(left + width, "x")]);
    };
    const point = (chart: uPlot) => {
      const { left = -1, idx } = chart.cursor;
      slot.value = left < 0 ? undefined : scattered ? nearestPoint(chart) : (idx ?? undefined);
    };
    options.hooks = { ...options.hooks, setSelect: [select], setCursor: [point] };
    options.scales = { ...options.scales, x: { ...options.scales?.x, range: () => [min, max], min, max } };
    plot.current?.destroy();
    plot.current = new uPlot(options, data, element);
  };

  // Each drawing gets a task of its own: a view's tables and all its charts at once would hold up the page.
  useLayoutEffect(() => {
    const timer = setTimeout(draw);
    return () => clearTimeout(timer);
  }, [aligned, shown.join(), dark, min, max]);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { clientWidth: width = 0, clientHeight: height = 0 } = entry?.target ?? {};
      const chart = plot.current;
      if (chart && width > 0 && (width !== chart.width || height !== chart.height)) chart.setSize({ width, height });
    });
    if (host.current) observer.observe(host.current);
    return () => {
      observer.disconnect();
      plot.current?.destroy();
    };
  }, []);

  const onKeyDown = (event: KeyboardEvent) => {
    const first = aligned.x.findIndex((x) => x >= min);
    const last = aligned.x.findLastIndex((x) => x <= max);
    const at = slot.value ?? last;
    const stride = event.shiftKey ? Math.ceil((last - first) / 20) : 1;
    const target = { ArrowLeft: at - stride, ArrowRight: at + stride, Home: first, End: last }[event.key];
    const centre = aligned.x[at] ?? min;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (target !== undefined) {
      const next = Math.max(first, Math.min(last, target));
      plot.current?.setCursor({ left: plot.current.valToPos(aligned.x[next] ?? min, "x"), top: 1 });
      slot.value = next;
    } else if ((event.key === "+" || event.key === "=") && last - first > 4) {
      onZoom([(min + centre) / 2, (max + centre) / 2]);
    } else if (event.key === "-" || event.key === "Escape") onZoom(undefined);
    else return;
    event.preventDefault();
  };

  return (
    <div
      class="chart"
      role="application"
      aria-roledescription="chart"
      aria-label={`${title}: ${drawing.y.label} against ${drawing.x.label}. Arrow keys read values; plus and minus zoom.`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the chart is worked by keyboard
      tabIndex={0}
      onKeyDown={onKeyDown}
      onDblClick={() => onZoom(undefined)}
      onBlur={() => plot.current?.setCursor({ left: -10, top: -10 })}
    >
      <div ref={host} style={{ minHeight: `${drawing.height ?? 280}px` }} />
      <Readout {...{ drawing, aligned, shown, slot }} middle={(min + max) / 2} />
    </div>
  );
}

function nearestPoint(chart: uPlot): number | undefined {
  const { left = 0, top = 0 } = chart.cursor;
  const [xs, ...traces] = chart.data;
  let best: { slot?: number; distance: number } = { distance: 40 };
  for (const ys of traces) {
    for (let slot = 0; slot < xs.length; slot++) {
      const y = ys[slot];
      if (typeof y !== "number") continue;
      const distance = Math.hypot(chart.valToPos(xs[slot] ?? 0, "x") - left, chart.valToPos(y, "y") - top);
      if (distance < best.distance) best = { slot, distance };
    }
  }
  return best.slot;
}

/** A position on the horizontal axis as a table cell: an ISO date, a category or the number itself. */
export function positionOf(axis: HorizontalAxis, x: number): string | number {
  if (axis.dates) return new Date(x * 1000).toISOString().slice(0, x % 86_400 === 0 ? 10 : 16);
  return axis.categories?.[x - 1] ?? x;
}

type ReadoutProps = Pick<PlotProps, "drawing" | "aligned" | "shown"> & {
  slot: Signal<number | undefined>;
  middle: number;
};

function Readout({ drawing, aligned, shown, slot: { value: slot = -1 }, middle }: ReadoutProps) {
  const x = aligned.x[slot];
  if (x === undefined) return <div class="readout" role="status" />;
  const position = positionOf(drawing.x, x);
  const format = drawing.y.format ?? number;
  const reading = (trace: Styled, i: number) => {
    const cells = aligned.traces[i];
    const at = cells && shown[i] ? (trace.kind === "points" ? slot : nearest(aligned.x, cells.y, slot)) : undefined;
    const [y, upper] = [cells?.y[at ?? -1], cells?.upper?.[at ?? -1]];
    return (
      typeof y === "number" && (
        <p key={i}>
          <Key trace={trace} />
          <span>{trace.label}</span>
          <span>{typeof upper === "number" ? `${format(y)} to ${format(upper)}` : format(y)}</span>
        </p>
      )
    );
  };
  return (
    <div class="readout" role="status" style={x > middle ? { left: "72px" } : { right: "16px" }}>
      <p>
        <span>{drawing.x.label}</span>
        <span>{typeof position === "string" ? date(position) : (drawing.x.format ?? plain)(position)}</span>
      </p>
      {drawing.traces.map(reading)}
    </div>
  );
}

export const plain = (x: number) => (Number.isInteger(x) ? String(x) : number(x));

export function Key({ trace }: { trace: Styled }) {
  return (
    <span class={`key ${trace.kind} ${trace.dashed ? "dashed" : ""}`} style={{ color: cssColour(trace.colour) }} />
  );
}
