import type { HorizontalAxis, Numbers, Trace } from "./spec";

/** Null is a gap in a trace; undefined is a position that only other traces have, which a line passes over. */
export type Cells = (number | null | undefined)[];

/** Traces on one ascending horizontal axis, as uPlot needs them. */
export interface Aligned {
  x: number[];
  traces: { y: Cells; upper?: Cells }[];
}

const cell = (value: number | null | undefined) => (Number.isFinite(value) ? value : null);

function sharedX({ values, dates }: HorizontalAxis, traces: readonly Trace[]): ArrayLike<number> {
  if (dates) return dates.map((date) => Date.parse(date.length > 10 ? `${date.slice(0, 19)}Z` : date) / 1000);
  const length = Math.max(0, ...traces.map((trace) => (trace.x ? 0 : trace.y.length)));
  return values ?? Array.from({ length }, (_, i) => i + 1);
}

/** Merges the traces' coordinates. Unlike uPlot.join it keeps repeated and unsorted ones, which scatters have. */
export function align(axis: HorizontalAxis, traces: readonly Trace[]): Aligned {
  const shared = sharedX(axis, traces);
  const grids = [...new Set(traces.map((trace) => trace.x ?? shared))].map((source) => {
    const xs = Array.from(source);
    const order = [...xs.keys()].filter((i) => Number.isFinite(xs[i]));
    order.sort((a, b) => (xs[a] ?? 0) - (xs[b] ?? 0));
    return { source, order, slots: [] as number[] };
  });
  const head = ({ source, order, slots }: (typeof grids)[number]) => source[order[slots.length] ?? -1] ?? Infinity;
  const x: number[] = [];
  for (let next = Math.min(...grids.map(head)); next < Infinity; next = Math.min(...grids.map(head))) {
    for (const grid of grids) if (head(grid) === next) grid.slots.push(x.length);
    x.push(next);
  }
  const place = (trace: Trace, values: Numbers): Cells => {
    const cells: Cells = new Array(x.length).fill(undefined);
    const grid = grids.find(({ source }) => source === (trace.x ?? shared));
    grid?.slots.forEach((slot, i) => {
      cells[slot] = cell(values[grid.order[i] ?? -1]);
    });
    return cells;
  };
  return { x, traces: traces.map((t) => ({ y: place(t, t.y), upper: t.upper && place(t, t.upper) })) };
}

/** The trace's own position nearest to a slot, or undefined beyond its ends. */
export function nearest(x: readonly number[], cells: Cells, slot: number): number | undefined {
  let [before, after] = [slot, slot];
  while (before >= 0 && cells[before] === undefined) before--;
  while (after < cells.length && cells[after] === undefined) after++;
  const [low, at, high] = [x[before], x[slot], x[after]];
  if (low === undefined || at === undefined || high === undefined) return undefined;
  return at - low <= high - at ? before : after;
}

/** Compares plain data by content, taking all functions to be alike. */
export function alike(a: unknown, b: unknown): boolean {
  if (Object.is(a, b) || (typeof a === "function" && typeof b === "function")) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if ("length" in a && "length" in b) {
    const [first, second] = [a as unknown[], b as unknown[]];
    return first.length === second.length && first.every((item, i) => alike(item, second[i]));
  }
  return alike(Object.entries(a), Object.entries(b));
}
