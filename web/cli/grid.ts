// Lays cells out as aligned text.
import type { Cell } from "../sdk/csv";

export interface Grid {
  title?: string;
  /** Absent for a list of names and values. */
  header?: string[];
  rows: Cell[][];
  /** How many leading columns identify a row. They are repeated when a wide grid is cut into blocks. */
  keys?: number;
  /** Whether a column's numbers differ in kind, so that each needs its own decimals. */
  mixedScales?: boolean;
}

const gap = "  ";

/** Keeps text from a file from moving the cursor or recolouring the terminal. */
export const printable = (text: string) => text.replace(/\p{Cc}/gu, " ");

/** East Asian characters take two cells of a terminal, and combining marks none. */
function widthOf(text: string): number {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\uff01-\uff60]/gu;
  return [...text.replace(/\p{M}/gu, "").replace(wide, "..")].length;
}

/** Gives a column's numbers the same decimals: five digits of its typical value, fewer where they are all zeros. */
function numberFormat(cells: Cell[]): (value: number) => string {
  const numbers = cells.filter((cell): cell is number => typeof cell === "number" && Number.isFinite(cell));
  const sizes = Float64Array.from(numbers.filter(Boolean), Math.abs).sort();
  const typical = sizes[sizes.length >> 1] ?? 1;
  if (typical < 1e-5 || typical > 1e15) return (value) => (value === 0 ? "0" : value.toExponential(4));
  const most = Math.min(8, Math.max(typical < 1e7 ? 2 : 0, 4 - Math.floor(Math.log10(typical))));
  let decimals = 0;
  while (decimals < most && numbers.some((value) => Number(value.toFixed(decimals)) !== value)) decimals++;
  return (value) =>
    value !== 0 && Math.abs(value) < 10 ** -decimals ? value.toExponential(1) : value.toFixed(decimals);
}

function show(cell: Cell, format = numberFormat([cell])): string {
  if (typeof cell === "number") return Number.isFinite(cell) ? format(cell) : "-";
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  return cell === null ? "-" : printable(cell ?? "");
}

function alignColumn(name: string, cells: Cell[], mixedScales: boolean): string[] {
  const format = mixedScales ? undefined : numberFormat(cells);
  const texts = [printable(name), ...cells.map((cell) => show(cell, format))];
  const width = texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
  const toRight = cells.every((cell) => typeof cell !== "string" && typeof cell !== "boolean");
  return texts.map((text) => {
    const padding = " ".repeat(width - widthOf(text));
    return toRight ? padding + text : text + padding;
  });
}

export function layOut({ title, header, rows, keys = 1, mixedScales = false }: Grid, width: number): string {
  const heading = title ? `${printable(title)}\n` : "";
  if (!header)
    return (
      heading +
      definitions(
        rows.map(([name, value]) => [show(name), show(value)]),
        width,
      )
    );
  const columns = header.map((name, i) =>
    alignColumn(
      name,
      rows.map((row) => row[i]),
      mixedScales,
    ),
  );
  const lineOf = (block: string[][], line: number) => block.map((column) => column[line]).join(gap);
  const blocks = [columns.slice(0, keys + 1)];
  for (const column of columns.slice(keys + 1)) {
    const block = blocks.at(-1) as string[][];
    if (widthOf(lineOf([...block, column], 0)) <= width) block.push(column);
    else blocks.push([...columns.slice(0, keys), column]);
  }
  const text = (block: string[][]) => [header, ...rows].map((_, line) => lineOf(block, line).trimEnd()).join("\n");
  return heading + blocks.map(text).join("\n\n");
}

/** Terms down the left, and their text wrapped beside them. */
export function definitions(pairs: string[][], width: number): string {
  const indent = Math.min(32, Math.max(...pairs.map(([term = ""]) => widthOf(term)))) + gap.length;
  const line = ([term = "", text = ""]: string[]) => {
    const room = indent - widthOf(term);
    const lead = room >= gap.length ? " ".repeat(room) : `\n${" ".repeat(indent)}`;
    return (term + lead + wrap(text, width - indent).join(`\n${" ".repeat(indent)}`)).trimEnd();
  };
  return pairs.map(line).join("\n");
}

export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(last) + 1 + widthOf(word) <= Math.max(width, 20))
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
