import type { ComponentChildren } from "preact";
import { useContext, useState } from "preact/hooks";
import { Button, CopyButton } from "./button";
import { type Colour, cssColour } from "./colour";
import { type Cell, delimited, downloadCsv } from "./export";
import { type Format, number } from "./format";
import { Panel, type PanelProps } from "./layout";
import { usePages } from "./pager";
import { Paper } from "./paper";
import { type Explained, explanation, Term } from "./term";

export interface Column<Row> extends Explained {
  title: string;
  /** A heading shared with the neighbouring columns of the same group. */
  group?: string;
  /** The cell as it is sorted and exported. */
  value: (row: Row) => Cell;
  /** How numbers are shown; four significant digits by default. */
  format?: Format;
  /** Shows something richer than the value. */
  render?: (row: Row) => ComponentChildren;
  /** Why a figure is missing; shown on its dash. */
  reason?: (row: Row) => string | undefined;
  /** Tints the cell, from −1 (red) through 0 to 1 (blue). */
  shade?: (row: Row) => number;
  /** Draws a bar of this colour beside the figure, in proportion to it. */
  bar?: (row: Row) => Colour;
  /** A footnote sign after the figure. */
  mark?: (row: Row) => string | undefined;
  /** Lets long text wrap. */
  prose?: boolean;
}

interface GridProps<Row> {
  title: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  highlight?: (row: Row) => boolean;
  sortable?: boolean;
  pageSize?: number;
}

/** A panel with a table that copies and downloads. The first column heads its rows; children go underneath. */
export function Table<Row>({ note, actions, children, ...grid }: GridProps<Row> & PanelProps) {
  const tools = (
    <>
      {actions}
      <ExportButtons title={grid.title} cells={() => tableCells(grid.columns, grid.rows)} />
    </>
  );
  return (
    <Panel title={grid.title} note={note} actions={tools}>
      <BareTable {...grid} />
      {children}
    </Panel>
  );
}

export function tableCells<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): Cell[][] {
  const header = columns.map(({ group, title }) => (group ? `${group} ${title}` : title));
  return [header, ...rows.map((row) => columns.map((column) => column.value(row)))];
}

export function ExportButtons({ title, cells }: { title: string; cells: () => Cell[][] }) {
  const paper = useContext(Paper);
  return (
    <span class="export" ref={paper && ((place) => void (place && paper.set(place, { title, cells })))}>
      <CopyButton what={title} text={() => delimited(cells(), "\t")} />
      <Button kind="quiet" icon="download" label={`Download CSV: ${title}`} onClick={() => downloadCsv(title, cells())}>
        CSV
      </Button>
    </span>
  );
}

/** Lets a wide table scroll sideways by itself, by keyboard too. */
export function Scroller({ children }: { children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus
    <div class="table-scroll" tabIndex={0}>
      {children}
    </div>
  );
}

interface Order {
  column: number;
  sign: 1 | -1;
}

export function BareTable<Row>({ title, columns, rows, highlight, sortable, pageSize = 25 }: GridProps<Row>) {
  const [order, setOrder] = useState<Order>();
  const { start, end, pager } = usePages(rows.length, pageSize, title);
  const shown = sorted(rows, order && columns[order.column], order?.sign ?? 1).slice(start, end);
  const layouts = columns.map((column) => layOut(column, shown, rows));
  const sortBy = (column: number) =>
    setOrder(order?.column !== column ? { column, sign: 1 } : order.sign > 0 ? { column, sign: -1 } : undefined);
  return (
    <>
      <Scroller>
        <table class="table" aria-label={title}>
          <thead>
            <Groups columns={columns} />
            <tr>
              {layouts.map(({ column, numeric }, i) => (
                <Heading
                  key={i}
                  column={column}
                  numeric={numeric}
                  sign={order?.column === i ? order.sign : undefined}
                  onSort={sortable ? () => sortBy(i) : undefined}
                />
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row, r) => (
              <tr key={r} class={highlight?.(row) ? "highlighted" : undefined}>
                {layouts.map((layout, c) => (
                  <TableCell key={c} row={row} layout={layout} heads={c === 0} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {pager}
    </>
  );
}

const missing = (cell: Cell): cell is null | undefined => cell === null || cell === undefined || Number.isNaN(cell);

function sorted<Row>(rows: readonly Row[], column: Column<Row> | undefined, sign: number): readonly Row[] {
  if (!column) return rows;
  return [...rows].sort((first, second) => {
    const [a, b] = [column.value(first), column.value(second)];
    if (missing(a) || missing(b)) return Number(missing(a)) - Number(missing(b));
    return sign * (typeof a === "number" && typeof b === "number" ? a - b : String(a).localeCompare(String(b)));
  });
}

/** Splits a figure where its whole digits end. */
function atPoint(text: string): [whole: string, fraction: string] {
  const whole = /^\D*[\d,]+/.exec(text)?.[0] ?? text;
  return [whole, text.slice(whole.length)];
}

interface Layout<Row> {
  column: Column<Row>;
  numeric: boolean;
  widestFraction: string;
  /** The ends of the bars' scale, which includes zero. */
  low: number;
  high: number;
}

function layOut<Row>(column: Column<Row>, shown: readonly Row[], all: readonly Row[]): Layout<Row> {
  const figures = (rows: readonly Row[]) => rows.map(column.value).filter((x): x is number => Number.isFinite(x));
  const fractions = figures(shown).map((x) => atPoint((column.format ?? number)(x))[1]);
  const scale = column.bar ? figures(all) : [];
  return {
    column,
    numeric: fractions.length > 0 || column.format !== undefined,
    widestFraction: fractions.reduce((a, b) => (b.length > a.length ? b : a), ""),
    low: scale.reduce((a, b) => Math.min(a, b), 0),
    high: scale.reduce((a, b) => Math.max(a, b), 0),
  };
}

function Groups<Row>({ columns }: { columns: readonly Column<Row>[] }) {
  if (!columns.some((column) => column.group)) return null;
  const starts = columns.flatMap((column, i) => (i === 0 || column.group !== columns[i - 1]?.group ? [i] : []));
  return (
    <tr class="groups">
      {starts.map((start, i) => {
        const group = columns[start]?.group;
        const span = (starts[i + 1] ?? columns.length) - start;
        return group ? (
          <th key={start} colSpan={span} scope="colgroup">
            {group}
          </th>
        ) : (
          <td key={start} colSpan={span} />
        );
      })}
    </tr>
  );
}

function Heading<Row>(props: { column: Column<Row>; numeric: boolean; sign?: number; onSort?: () => void }) {
  const { column, sign, onSort } = props;
  const hint = explanation(column);
  if (!column.title) return <td />;
  return (
    <th
      scope="col"
      class={props.numeric ? `numeric ${column.bar ? "gauged" : ""}` : undefined}
      aria-sort={sign === undefined ? undefined : sign > 0 ? "ascending" : "descending"}
    >
      {onSort && !hint ? (
        <button type="button" class="sort" onClick={onSort}>
          {column.title}
        </button>
      ) : (
        <Term hint={hint} onClick={onSort}>
          {column.title}
        </Term>
      )}
    </th>
  );
}

function TableCell<Row>({ row, layout, heads }: { row: Row; layout: Layout<Row>; heads: boolean }) {
  const { column, numeric } = layout;
  const Tag = heads ? "th" : "td";
  const shade = column.shade?.(row);
  const tint = shade && `${cssColour(shade < 0 ? "bad" : "accent")} ${Math.min(1, Math.abs(shade)) * 38}%`;
  return (
    <Tag
      scope={heads ? "row" : undefined}
      class={numeric ? "numeric" : column.prose ? "prose" : undefined}
      style={tint ? { background: `color-mix(in srgb, ${tint}, transparent)` } : undefined}
    >
      {column.render ? column.render(row) : <Value row={row} layout={layout} />}
      {column.mark?.(row) && <span class="mark">{column.mark(row)}</span>}
      {column.bar && <Bar size={Number(column.value(row)) || 0} colour={column.bar(row)} {...layout} />}
    </Tag>
  );
}

function Value<Row>({ row, layout: { column, widestFraction } }: { row: Row; layout: Layout<Row> }) {
  const value = column.value(row);
  if (missing(value)) return <Term hint={column.reason?.(row)}>–</Term>;
  if (typeof value === "string") return <>{value}</>;
  const [whole, fraction] = atPoint((column.format ?? number)(value));
  return (
    <>
      {whole}
      <span class="fraction" data-widest={widestFraction}>
        {fraction}
      </span>
    </>
  );
}

function Bar({ size, low, high, colour }: { size: number; low: number; high: number; colour: Colour }) {
  const share = (x: number) => `${(100 * x) / (high - low || 1)}%`;
  return (
    <span class="gauge">
      <span style={{ left: share(Math.min(size, 0) - low), width: share(Math.abs(size)), color: cssColour(colour) }} />
    </span>
  );
}
