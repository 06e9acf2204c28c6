// Reads the tables of a web page, which many sites send under the name .xls. Cells stay text, for the reader to settle.
// SheetJS would read them too, but loses cells that are not closed, and minus signs written as entities.
import { maxCells } from "./decode-limits";
import { type DecodedSheet, quoted, SheetWriter, tooManyCells } from "./decode-sheet";
import { libraries } from "./libraries";

/** HTML's own limit on colspan. */
const widestSpan = 1000;

class Table {
  readonly rows: string[][] = [];
  /** For each column, the first row that no cell from above reaches. */
  readonly #freeFrom: number[] = [];
  /** The row that takes text, in its last cell. */
  #open?: string[];
  #next = 0;

  startRow(): void {
    this.rows.push([]);
    this.#next = 0;
    this.endCell();
  }

  /** Returns the number of cells that it adds. */
  startCell({ colspan, rowspan }: Record<string, string>): number {
    if (this.rows.length === 0) this.startRow();
    const row = this.rows.at(-1) as string[];
    const before = row.length;
    while ((this.#freeFrom[this.#next] ?? 0) >= this.rows.length) this.#next++;
    while (row.length <= this.#next) row.push("");
    const span = Math.min(Math.max(Number.parseInt(colspan ?? "", 10) || 1, 1), widestSpan);
    const lastRow = this.rows.length + (Number.parseInt(rowspan ?? "", 10) || 1) - 1;
    for (let i = 0; i < span; i++) this.#freeFrom[this.#next++] = lastRow;
    this.#open = row;
    return row.length - before + span - 1;
  }

  endCell(): void {
    this.#open = undefined;
  }

  addText(text: string): void {
    if (this.#open) this.#open[this.#open.length - 1] += text;
  }
}

const hidden = new Set(["script", "style"]);
/** A footnote's number must not join the digits before it. */
const breaks = new Set(["br", "p", "div", "sup"]);
const cellTags = new Set(["td", "th", "caption"]);

function tablesOf(file: string, html: string): Table[] {
  const tables: Table[] = [];
  const open: Table[] = [];
  let [cells, hiding] = [0, 0];
  const onopentag = (name: string, attributes: Record<string, string>) => {
    const table = open.at(-1);
    if (name === "table") {
      const inner = new Table();
      tables.push(inner);
      open.push(inner);
    } else if (name === "tr") table?.startRow();
    else if (cellTags.has(name)) cells += table?.startCell(attributes) ?? 0;
    else if (breaks.has(name)) table?.addText(" ");
    else if (hidden.has(name)) hiding++;
    if (cells > maxCells) throw tooManyCells(file);
  };
  const onclosetag = (name: string) => {
    if (name === "table") open.pop();
    else if (cellTags.has(name)) open.at(-1)?.endCell();
    else if (hidden.has(name)) hiding--;
  };
  const ontext = (text: string) => hiding > 0 || open.at(-1)?.addText(text);
  new (libraries(file).HtmlParser)({ onopentag, onclosetag, ontext }, { recognizeSelfClosing: true }).end(html);
  return tables;
}

/** A cell of digits with few letters: a number or a date, as a page's layout and prose have none. */
const isFigure = (cell: string) => cell.length < 200 && /\d/.test(cell) && cell.replace(/\P{L}/gu, "").length < 4;

/** Gives nothing for a page without a table of figures, such as one that asks for a login. */
export function htmlSheets(file: string, html: string): DecodedSheet[] {
  const writer = new SheetWriter(file);
  for (const [i, { rows }] of tablesOf(file, html).entries()) {
    if (rows.length < 2 || !rows.some((row) => row.some(isFigure))) continue;
    writer.add(`Table ${i + 1}`, rows, (cell: string) => quoted(cell.replace(/\s+/g, " ")));
  }
  return writer.sheets;
}
