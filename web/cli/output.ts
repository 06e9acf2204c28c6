import type { TailgaugeError } from "../sdk/errors";
import type { Warning } from "../sdk/public";
import { kebab } from "./fields";
import { type Cell, definitions, layOut, printable, wrap } from "./grid";
import { mainGrid, noteText, type Section, sectionsOf } from "./layouts";
import type { Report } from "./perform";

const mostNotes = 8;

export function asJson(value: unknown): string {
  return JSON.stringify(value, (_, item) => (item instanceof Float64Array ? Array.from(item) : item));
}

export function asTables(operation: string, { result }: Report, width: number): string {
  const text = (section: Section) => {
    if (typeof section === "string") return wrap(printable(section), width).join("\n");
    return section.rows.length > 0 ? layOut(section, width) : "";
  };
  return sectionsOf(operation, result).map(text).filter(Boolean).join("\n\n");
}

export function asCsv(operation: string, { result }: Report): string {
  const { header = [], rows } = mainGrid(operation, result);
  return [header, ...rows].map((row) => row.map(csvCell).join(",")).join("\n");
}

/** A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. */
function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return cell === null || cell === undefined || Number.isNaN(cell) ? "" : String(cell);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** What was assumed about the files, then the warnings. */
export function remarks({ result, notes }: Report, width: number): string {
  const warning = ({ code, message, models }: Warning) =>
    `${message} [${code}${models ? `: ${models.join(", ")}` : ""}]`;
  const lines = [
    ...notes.slice(0, mostNotes).map((note) => ["note:", noteText(note)]),
    ...(notes.length > mostNotes ? [["note:", `${notes.length - mostNotes} more are shown by tailgauge read.`]] : []),
    ...((result.warnings ?? []) as Warning[]).map((one) => ["warning:", warning(one)]),
  ];
  return definitions(
    lines.map((line) => line.map(printable)),
    width,
  );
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
