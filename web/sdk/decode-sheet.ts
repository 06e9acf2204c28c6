import { DecodeError } from "./decode-error";
import { maxCells, maxUnzippedBytes } from "./decode-limits";

/** A sheet as tab-separated UTF-8: text in quotes, numbers as stored, dates in ISO form. */
export interface DecodedSheet {
  name: string;
  content: Uint8Array;
}

/** Rows and cells may be missing. */
export type Rows<Cell> = readonly (readonly (Cell | undefined)[] | undefined)[];

export const quoted = (text: string) => `"${text.trim().slice(0, 2000).replaceAll('"', '""')}"`;

export function tooManyCells(file: string): DecodeError {
  const message = "It has over 20 million cells, which is the limit. Keep fewer sheets, columns or rows.";
  return new DecodeError("too-large", file, message);
}

/** Writes the sheets of one file within the limits: a small file can name a far cell, or one long text many times. */
export class SheetWriter {
  readonly sheets: DecodedSheet[] = [];
  #cells = 0;
  #letters = 0;

  constructor(private readonly file: string) {}

  add<Cell>(name: string, rows: Rows<Cell>, write: (cell: Cell) => string): void {
    if (rows.length > maxCells) throw tooManyCells(this.file);
    const width = rows.reduce((widest, row) => Math.max(widest, row?.length ?? 0), 0);
    this.#cells += rows.reduce((sum, row) => sum + (row?.length ? width : 0), 0);
    if (this.#cells > maxCells) throw tooManyCells(this.file);
    const lines = Array.from(rows, (row) => (row?.length ? this.#line(row, width, write) : ""));
    this.sheets.push({ name: this.#unique(name), content: new TextEncoder().encode(lines.join("\n")) });
  }

  #line<Cell>(row: readonly (Cell | undefined)[], width: number, write: (cell: Cell) => string): string {
    const cells: string[] = [];
    for (let column = 0; column < width; column++) {
      const cell = row[column];
      const text = cell === undefined ? "" : write(cell);
      cells.push(text);
      this.#letters += text.length;
      if (this.#letters > maxUnzippedBytes) {
        const message = "Its cells hold over 300 MB, which is the limit. Keep fewer sheets, columns or rows.";
        throw new DecodeError("too-large", this.file, message);
      }
    }
    return cells.join("\t");
  }

  readonly #names = new Set<string>();

  #unique(name: string): string {
    const unique = this.#names.has(name) ? `${name} (${this.sheets.length + 1})` : name;
    this.#names.add(unique);
    return unique;
  }
}
