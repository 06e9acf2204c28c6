import type { TailgaugeError } from "../sdk/errors";
import { kebab } from "./fields";
import { type Cell, definitions, type Grid, layOut, printable, wrap } from "./grid";
import type { Report, Tree } from "./perform";
import { gridOf, gridsOf } from "./tables";

export function asJson(value: unknown): string {
  return JSON.stringify(value, (_, item) => (item instanceof Float64Array ? Array.from(item) : item));
}

export function asTables(_operation: string, { result }: Report, width: number): string {
  const { warnings: _warnings, run: _run, ...figures } = result;
  return gridsOf(figures)
    .filter(({ rows }) => rows.length > 0)
    .map((grid) => layOut(grid, width))
    .join("\n\n");
}

export function asCsv(_operation: string, { result }: Report): string {
  const { header = [], rows }: Grid = gridOf((result.rows ?? []) as Tree[]);
  return [header, ...rows].map((row) => row.map(csvCell).join(",")).join("\n");
}

/** A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. */
function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return cell === null || cell === undefined || Number.isNaN(cell) ? "" : String(cell);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function remarks({ result }: Report, width: number): string {
  const warnings = (result.warnings ?? []) as { code: string; message: string; models?: string[] }[];
  const lines = warnings.map(({ code, message, models }) => [
    "warning:",
    printable(`${message} [${[code, models?.join(", ")].filter(Boolean).join(": ")}]`),
  ]);
  return lines.length > 0 ? definitions(lines, width) : "";
}

/** The message, then the flags that would settle it. */
export function explain({ message, code, field, choices, fix }: TailgaugeError, width: number): string {
  const lines = [`${message} [${code}]`];
  const flags = Object.entries(fix?.set ?? {}).map(([name, value]) => `--${kebab(name)} ${flagValue(value)}`);
  if (fix) lines.push(`${fix.label}: ${flags.join(" ")}`);
  else if (code === "ambiguous" && field && choices?.length)
    lines.push(`For example: --${kebab(field)} ${flagValue(choices[0])}`);
  return `tailgauge: ${lines.flatMap((line) => wrap(printable(line), width - 11)).join(`\n${" ".repeat(11)}`)}`;
}

function flagValue(value: unknown): string {
  const isPlainList =
    Array.isArray(value) && value.every((item) => typeof item !== "object" && !String(item).includes(","));
  const text = typeof value === "object" && !isPlainList ? JSON.stringify(value) : String(value);
  return /^[\w.,:=+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
