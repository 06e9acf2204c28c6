import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button } from "./button";
import { labelledOptions, NumberInput, type Option } from "./fields";
import { type Format, parseNumber } from "./format";
import { Notice, Panel, type PanelProps } from "./layout";
import { usePages } from "./pager";
import { ExportButtons, Scroller } from "./table";
import { type Explained, explanation, Term } from "./term";

export interface GridColumn<Row> extends Explained {
  key: string;
  title: string;
  /** A label is shown and cannot be edited. */
  type: "label" | "text" | "number" | "percent" | "date" | "choice";
  options?: readonly Option<string>[];
  placeholder?: string;
  /** Leaves room for millions. */
  wide?: boolean;
  /** False for the rows that this column does not apply to. */
  applies?: (row: Row) => boolean;
  /** For a cell that is no field of its row. Without `set` it follows from the others, and a paste passes over it. */
  get?: (row: Row, place: number) => Entry;
  set?: (row: Row, value: Entry) => Row;
  /** How a label that is a number is shown. */
  format?: Format;
}

interface GridProps<Row> extends PanelProps {
  columns: readonly GridColumn<Row>[];
  rows: readonly Row[];
  onChange: (rows: Row[]) => void;
  /** Makes a new row. Without it, rows cannot be added or removed. */
  blank?: () => Row;
  /** Takes a pasted block that does not fit the cells, such as one with a header row, to read it as a file. */
  onPasteTable?: (text: string) => void;
  pageSize?: number;
  /** More controls, beside the one that adds a row. */
  tools?: ComponentChildren;
  /** True for the rows that need attention. */
  flagged?: (place: number) => boolean;
}

type Entry = string | number | undefined;

const entryOf = <Row,>({ key, get }: GridColumn<Row>, row: Row, place: number) =>
  get ? get(row, place) : (row[key as keyof Row] as Entry);

const withEntry = <Row,>({ key, set }: GridColumn<Row>, row: Row, value: Entry) =>
  set?.(row, value) ?? { ...row, [key]: value };

/** The number of rows from which a grid offers to find one. */
const searchable = 40;

/** A panel of editable rows. A block pasted from a spreadsheet fills the cells from the one in focus. */
export function EditableGrid<Row extends object>(props: GridProps<Row>) {
  const { title, columns, rows, onChange, blank } = props;
  const { start, end, pager, showRow } = usePages(rows.length, props.pageSize ?? 15, title);
  const [refusal, setRefusal] = useState<string>();
  const body = useRef<HTMLTableSectionElement>(null);

  // Leaving one cell and changing the next can both happen before the grid is drawn again.
  const latest = useRef(rows);
  latest.current = rows;
  const edit = (r: number, column: GridColumn<Row>, value: Entry) => {
    latest.current = latest.current.map((row, i) => (i === r ? withEntry(column, row, value) : row));
    onChange([...latest.current]);
  };
  const paste = (event: ClipboardEvent, row: number, column: number) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    const filled = fill(props, text, row, column);
    setRefusal(typeof filled === "string" && !props.onPasteTable ? filled : undefined);
    if (typeof filled === "string") props.onPasteTable?.(text);
    else onChange(filled);
  };
  const moveDown = (event: KeyboardEvent, row: number, column: number) => {
    if (event.key !== "Enter") return;
    const next = body.current?.rows[row - start + (event.shiftKey ? -1 : 1)];
    next?.cells[column]?.querySelector<HTMLElement>("input, select")?.focus();
  };
  const cells = () => [columns.map((c) => c.title), ...rows.map((row, r) => columns.map((c) => entryOf(c, row, r)))];
  const [found, setFound] = useState(-1);
  const find = (text: string, from: number) => {
    const wanted = text.trim().toLowerCase();
    const holds = (row: Row, r: number) =>
      columns.some((c) =>
        String(entryOf(c, row, r) ?? "")
          .toLowerCase()
          .includes(wanted),
      );
    const next = wanted ? rows.findIndex((row, r) => r >= from && holds(row, r)) : -1;
    if (next < 0 && from > 0) return find(text, 0);
    setFound(next);
    if (next >= 0) showRow(next);
  };
  const actions = (
    <>
      {rows.length >= searchable && (
        <input
          class="input"
          type="search"
          autocomplete="off"
          placeholder="Find a row"
          aria-label={`Find a row of ${title}; Enter goes to the next`}
          onInput={({ currentTarget }) => find(currentTarget.value, 0)}
          onKeyDown={({ key, currentTarget }) => key === "Enter" && find(currentTarget.value, found + 1)}
        />
      )}
      {props.actions}
      <ExportButtons title={title} cells={cells} />
    </>
  );

  return (
    <Panel title={title} note={props.note} actions={actions}>
      <Scroller>
        <table class="table editable" aria-label={title}>
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column.key} scope="col" class={isNumeric(column) ? "numeric" : undefined}>
                  <Term hint={explanation(column)}>{column.title}</Term>
                </th>
              ))}
              {blank && <td />}
            </tr>
          </thead>
          <tbody ref={body}>
            {rows.slice(start, end).map((row, offset) => {
              const r = start + offset;
              return (
                <tr key={r} class={r === found ? "highlighted" : props.flagged?.(r) ? "flagged" : undefined}>
                  {columns.map((column, c) => (
                    <td
                      key={column.key}
                      class={`${isNumeric(column) ? "numeric" : ""} ${column.type === "label" ? "stated" : column.wide ? "wide" : ""}`}
                      onPaste={(event) => paste(event, r, c)}
                      onKeyDown={(event) => moveDown(event, r, c)}
                    >
                      {column.applies?.(row) !== false && (
                        <Editor
                          column={column}
                          label={`${column.title}, row ${r + 1}`}
                          value={entryOf(column, row, r)}
                          onChange={(value) => edit(r, column, value)}
                        />
                      )}
                    </td>
                  ))}
                  {blank && (
                    <td>
                      <Button
                        kind="quiet"
                        icon="close"
                        label={`Remove row ${r + 1}`}
                        onClick={() => onChange(rows.toSpliced(r, 1))}
                      />
                    </td>
                  )}
                </tr>
              );
            })}
          </tbody>
        </table>
      </Scroller>
      {pager}
      {refusal && <Notice tone="bad">{refusal}</Notice>}
      {blank && (
        <div class="row">
          <Button
            icon="plus"
            onClick={() => {
              onChange([...rows, blank()]);
              showRow(rows.length);
            }}
          >
            Add a row
          </Button>
          {props.tools}
          <span class="note">Or paste cells from a spreadsheet.</span>
        </div>
      )}
      {props.children}
    </Panel>
  );
}

const isNumeric = ({ type, format }: { type: string; format?: Format }) =>
  type === "number" || type === "percent" || format !== undefined;

interface EditorProps<Row> {
  column: GridColumn<Row>;
  label: string;
  value: Entry;
  onChange: (value: Entry) => void;
}

function Editor<Row>({ column, label, value, onChange }: EditorProps<Row>) {
  const { type, placeholder } = column;
  if (type === "label") return <>{typeof value === "number" && column.format ? column.format(value) : value}</>;
  if (isNumeric(column)) {
    const figure = typeof value === "number" ? value : undefined;
    return <NumberInput {...{ label, placeholder, onChange }} percent={type === "percent"} value={figure} />;
  }
  const shared = {
    class: "input",
    autocomplete: "off",
    "aria-label": label,
    value: value ?? "",
    onChange: ({ currentTarget: { value: text } }: { currentTarget: { value: string } }) => {
      const yearHalfTyped = type === "date" && text.startsWith("0");
      if (!yearHalfTyped) onChange(text || undefined);
    },
  };
  if (type === "date") return <input type="date" {...shared} />;
  if (type === "text") return <input type="text" placeholder={placeholder} {...shared} />;
  const choices = labelledOptions(column.options ?? []);
  if (!choices.some((choice) => choice.value === shared.value)) {
    choices.unshift({ value: String(shared.value), label: String(shared.value) });
  }
  // A table gives a select no width of its own, and would cut a ticker short.
  const letters = Math.min(Math.max(String(shared.value).length, 5), 12);
  return (
    <select {...shared} style={{ minWidth: `calc(${0.72 * letters}em + 38px)` }}>
      {choices.map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}

/** Returns the rows with a pasted block written into them, or why it does not fit. */
function fill<Row>({ columns, rows, blank }: GridProps<Row>, text: string, top: number, left: number): Row[] | string {
  const filled = [...rows];
  const open = columns.slice(left).filter(({ get, set }) => set || !get);
  const lines = text.replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
  for (const [r, line] of lines.entries()) {
    let row = filled[top + r] ?? blank?.();
    if (!row) return "Nothing was pasted: the block has more rows than the table.";
    for (const [c, cell] of line.split("\t").entries()) {
      const column = open[c];
      if (!column) return "Nothing was pasted: the block has more columns than the table.";
      const value = readCell(column, cell.trim());
      if (value === null) return `Nothing was pasted: “${cell}” on line ${r + 1} does not fit under ${column.title}.`;
      row = withEntry(column, row, value);
    }
    filled[top + r] = row;
  }
  return filled;
}

/** Null where the text cannot be a value of the column. */
function readCell<Row>(column: GridColumn<Row>, text: string): Entry | null {
  if (text === "") return undefined;
  if (column.type === "text") return text;
  if (column.type === "date") return /^\d{4}-\d\d-\d\d$/.test(text) ? text : null;
  if (column.type === "choice") {
    const same = (other: string) => other.toLowerCase() === text.toLowerCase();
    return labelledOptions(column.options ?? []).find(({ value, label }) => same(value) || same(label))?.value ?? null;
  }
  const value = parseNumber(column.type === "percent" && !text.endsWith("%") ? `${text}%` : text);
  return Number.isNaN(value) ? null : value;
}
