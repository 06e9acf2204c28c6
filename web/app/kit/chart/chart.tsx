import { useMemo, useRef, useState } from "preact/hooks";
import { useApp } from "../../state/context";
import { Button } from "../button";
import { hues } from "../colour";
import { Panel, type PanelProps } from "../layout";
import { BareTable, type Column, ExportButtons, tableCells } from "../table";
import { type Aligned, align, alike, type Cells } from "./align";
import type { Drawing } from "./options";
import { Key, Plot, plain, positionOf, type Range } from "./plot";
import type { ChartSpec, Styled, Trace } from "./spec";

interface Selecting {
  /** Takes the positions at the two ends of a drag, which then does not zoom. */
  onSelect?: (from: string | number, to: string | number) => void;
}

/** A panel with a chart, its legend and its table alternative. Traces are drawn in order; children go underneath. */
export function Chart({ title, note, actions, children, onSelect, ...spec }: ChartSpec & PanelProps & Selecting) {
  const models = useApp().models.value;
  const style = (trace: Trace, i: number): Styled => {
    const hue = trace.model === undefined ? undefined : models.hue(trace.model);
    return {
      ...trace,
      kind: trace.kind ?? (trace.upper ? "band" : "line"),
      colour: trace.colour ?? hue ?? (i === 0 ? "accent" : i - 1),
      dashed: trace.dashed ?? (hue ?? 0) >= hues,
    };
  };
  const drawing = { ...spec, traces: spec.traces.map(style) };
  const steady = useSteady(drawing);
  const aligned = useMemo(() => align(steady.x, steady.traces), [steady]);

  const [asTable, setAsTable] = useState(false);
  const [picked, setPicked] = useState(new Map<string, boolean>());
  const shown = drawing.traces.map((trace) => picked.get(trace.label) ?? !trace.hidden);

  // A zoom lasts for as long as the horizontal axis stays the same.
  const extent = [aligned.x[0], aligned.x.at(-1), spec.x.min, spec.x.max].join();
  const [zoomed, setZoomed] = useState<{ extent: string; range?: Range }>();
  const zoom = zoomed?.extent === extent ? zoomed.range : undefined;

  const latest = useRef(onSelect);
  latest.current = onSelect;
  const nearest = (at: number) => positionOf(spec.x, aligned.x.find((x) => x >= at) ?? aligned.x.at(-1) ?? 0) ?? "";
  const select = ([from, to]: Range) => latest.current?.(nearest(from), nearest(to));

  const table = () => ({ columns: columnsOf(drawing, aligned), rows: [...aligned.x.keys()] });
  const tools = (
    <>
      {zoom && !asTable && (
        <Button kind="quiet" onClick={() => setZoomed(undefined)}>
          Reset zoom
        </Button>
      )}
      {actions}
      {asTable && <ExportButtons title={title} cells={() => tableCells(table().columns, table().rows)} />}
      <Button
        kind="quiet"
        icon="table"
        label={`Table: ${title}`}
        pressed={asTable}
        onClick={() => setAsTable(!asTable)}
      >
        Table
      </Button>
    </>
  );
  return (
    <Panel title={title} note={note} actions={tools}>
      {asTable ? (
        <BareTable title={title} pageSize={10} {...table()} />
      ) : (
        <>
          <Plot
            {...{ title, drawing, aligned, shown, zoom }}
            onZoom={(range) => (range && onSelect ? select(range) : setZoomed({ extent, range }))}
          />
          <div class="legend">
            {drawing.traces.map((trace, i) => (
              <button
                key={i}
                type="button"
                aria-pressed={shown[i]}
                onClick={() => setPicked(new Map(picked).set(trace.label, !shown[i]))}
              >
                <Key trace={trace} />
                {trace.label}
              </button>
            ))}
          </div>
        </>
      )}
      {children}
    </Panel>
  );
}

/** Keeps one object for as long as the content stays the same, so that views need not memoise what they draw. */
function useSteady<T>(value: T): T {
  const kept = useRef(value);
  if (!alike(kept.current, value)) kept.current = value;
  return kept.current;
}

function columnsOf({ x, y, traces }: Drawing, aligned: Aligned): Column<number>[] {
  const column = (title: string, cells: Cells = []) => ({ title, format: y.format, value: (i: number) => cells[i] });
  return [
    {
      title: x.label,
      format: x.dates || x.categories ? undefined : (x.format ?? plain),
      value: (i) => positionOf(x, aligned.x[i] ?? 0),
    },
    ...traces.flatMap(({ label }, i) => {
      const { y: lower, upper } = aligned.traces[i] ?? {};
      return upper ? [column(`${label}, lower`, lower), column(`${label}, upper`, upper)] : [column(label, lower)];
    }),
  ];
}
