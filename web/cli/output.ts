import { csvLine } from "../sdk/csv";
import type { TailgaugeError } from "../sdk/errors";
import type { Warning } from "../sdk/public";
import { kebab } from "./fields";
import { definitions, layOut, printable, wrap } from "./grid";
import { mainGrid, notesByFile, type Section, sectionsOf } from "./layouts";
import type { Report } from "./perform";

const mostFilesNoted = 6;

/** A wrong guess at one of these shows as an error, or in the names, and not as a wrong figure. */
const routineNotes = ["encoding", "delimiter", "dateColumn"];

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
  return [header, ...rows].map((row) => csvLine(row)).join("\n");
}

/** What was assumed about the files, then the warnings. */
export function remarks({ result, notes }: Report, width: number): string {
  const warning = ({ code, message, models }: Warning) =>
    `${message} [${code}${models ? `: ${models.join(", ")}` : ""}]`;
  const noted = notesByFile(notes.filter(({ field = "" }) => !routineNotes.includes(field)));
  if (noted.length > mostFilesNoted) noted.splice(mostFilesNoted, Infinity, "For the other files, run tailgauge read.");
  const lines = [
    ...noted.map((text) => ["note:", text]),
    ...((result.warnings ?? []) as Warning[]).map((one) => [one.minor ? "note:" : "warning:", warning(one)]),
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
