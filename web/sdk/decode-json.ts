// Finds the tables in JSON by their shape, and gives each as a sheet named by its path.
import { type DecodedSheet, quoted, SheetWriter } from "./decode-sheet";
import { isObject, isTicker, type JsonObject, type JsonTable, tableOf } from "./json-table";

/** Keys of what services say about their data. */
const symbolKey = /^[\d. ]*(symbol|ticker|dataset_code)$/i;
const titleKey = /^(name|title|units?)$/i;
const zoneKey = /^exchangeTimezoneName$/;

const deepest = 8;
const mostTables = 2500;

interface Found extends JsonTable {
  path: string[];
  /** The objects around the table, the nearest first. */
  around: JsonObject[];
}

/** Gives nothing for text that is not JSON, or has no table, such as a service's complaint. */
export function jsonSheets(file: string, text: string): DecodedSheet[] {
  const writer = new SheetWriter(file);
  const found = [...tablesIn(file, parse(text), [], [])];
  for (const group of groupsOf(found)) {
    const [{ path, around }] = group;
    const titles = group.length > 1 ? [] : factsOf(around, titleKey).map((title) => [title]);
    const name = group.length > 1 ? "All symbols" : path.join(".") || "JSON";
    writer.add<unknown>(name, [...titles, ...rowsOf(group)], cellText);
  }
  return writer.sheets;
}

function parse(text: string): unknown {
  const asLines = () => `[${text.split("\n").filter((line) => line.trim())}]`;
  // Python writes NaN for a gap.
  const withNulls = () => text.replace(/([:,[]\s{0,99})NaN(?=\s*[,\]}])/g, "$1null");
  for (const form of [() => text, withNulls, asLines]) {
    try {
      return JSON.parse(form());
    } catch {
      // The next form may fit.
    }
  }
  return undefined;
}

function* tablesIn(file: string, node: unknown, path: string[], around: JsonObject[]): Generator<Found> {
  if (typeof node !== "object" || node === null || path.length > deepest) return;
  const within = isObject(node) ? [node, ...around] : around;
  const table = tableOf(file, node, around[0]);
  if (table) return yield { ...table, path, around: within };
  for (const [key, child] of Object.entries(node).slice(0, mostTables)) {
    yield* tablesIn(file, child, [...path, key], within);
  }
}

/** The texts under some keys in the nearest object that has any, or in one beside it such as "meta". */
function factsOf(around: JsonObject[], key: RegExp): string[] {
  for (const object of around) {
    const values = Object.values(object);
    const places = [object, ...(values.length < 20 ? values.filter(isObject) : [])];
    const facts = places.flatMap((place) =>
      Object.keys(place).flatMap((name) => (key.test(name) ? [place[name]] : [])),
    );
    const texts = facts.filter((fact) => typeof fact === "string");
    if (texts.length > 0) return texts;
  }
  return [];
}

type Group = [Found, ...Found[]];

/** A symbol is stated beside its table, or is a key in capitals on the way to it. */
function symbolOf({ path, around }: Found): string | undefined {
  return path.findLast(isTicker) ?? factsOf(around, symbolKey)[0];
}

/** Tables with the same headings and different symbols are one long table. */
function groupsOf(found: Found[]): Group[] {
  const groups = new Map<unknown, Group>();
  const taken = new Set<string>();
  for (const table of found) {
    const [symbol, shape] = [symbolOf(table), JSON.stringify(table.headings?.toSorted() ?? table.rows[0]?.length)];
    const key = symbol === undefined || taken.has(shape + symbol) ? table : shape;
    taken.add(shape + symbol);
    if (!groups.get(key)?.push(table)) groups.set(key, [table]);
  }
  return [...groups.values()];
}

function rowsOf(group: Group): unknown[][] {
  const { headings } = group[0];
  const labelled = symbolOf(group[0]) !== undefined && !headings?.some((heading) => symbolKey.test(heading));
  // Without headings, one symbol would be a column of words that names nothing.
  const adds = labelled && (headings !== undefined || group.length > 1);
  const rows = group.flatMap((table) => {
    const order = headings?.map((heading) => table.headings?.indexOf(heading) ?? -1);
    const symbol = adds ? [symbolOf(table)] : [];
    return atExchange(table).map((row) => [...(order?.map((column) => row[column]) ?? row), ...symbol]);
  });
  if (headings) return [[...headings, ...(adds ? ["symbol"] : [])], ...rows];
  return rows.every(([first]) => isUnixMilliseconds(first)) ? [["timestamp"], ...rows] : rows;
}

const isUnixMilliseconds = (cell: unknown) => Number.isInteger(cell) && Number(cell) > 6e11 && Number(cell) < 4e12;

/** Dates Unix times where the exchange's zone is stated: Sydney opens on the day before in UTC. */
function atExchange({ headings, rows, around }: Found): unknown[][] {
  const [timeZone] = factsOf(around, zoneKey);
  const column = headings?.indexOf("timestamp") ?? -1;
  if (!timeZone || column < 0) return rows;
  try {
    const iso = new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" });
    const dated = (time: unknown) => (typeof time === "number" && time < 1e10 ? iso.format(1000 * time) : time);
    return rows.map((row) => row.with(column, dated(row[column])));
  } catch {
    return rows; // An unknown zone leaves Unix times, which the reader notes as taken in UTC.
  }
}

function cellText(cell: unknown): string {
  if (typeof cell === "string") return quoted(cell);
  return typeof cell === "number" ? String(cell) : "";
}
