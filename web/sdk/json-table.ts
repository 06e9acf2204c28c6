// The shapes in which JSON holds a table.
import { maxCells } from "./decode-limits";
import { tooManyCells } from "./decode-sheet";

export type JsonObject = Record<string, unknown>;

export interface JsonTable {
  headings?: string[];
  rows: unknown[][];
}

export const isObject = (node: unknown): node is JsonObject =>
  typeof node === "object" && node !== null && !Array.isArray(node);

export const isTicker = (key: string) => /[A-Z]/.test(key) && key === key.toUpperCase();

const isScalar = (node: unknown) => typeof node !== "object" || node === null;
const isColumn = (node: unknown): node is unknown[] => Array.isArray(node) && node.every(isScalar);
const isFigure = (node: unknown) => typeof node === "number" || (typeof node === "string" && /^\W{0,3}\d/.test(node));
const isDateKey = (key: string) => /^(\d{4}\D\d|\d\d?\D\d\d?\D\d\d|\d{8,19}$|(19|20)\d\d(\d\d)?$)/.test(key);

/** The letters that services use for the fields of a bar. */
const barLetters: Record<string, string> = {
  t: "timestamp",
  o: "open",
  h: "high",
  l: "low",
  c: "close",
  v: "volume",
  vw: "vwap",
  n: "trades",
};
const headingKeys = /^(columns?|column_?names|fields|headers?)$/i;

/** The table that a node is, if it is one. Its parent may hold the headings. */
export function tableOf(file: string, node: object, parent: JsonObject = {}): JsonTable | undefined {
  const table = Array.isArray(node) ? ofList(file, node, parent) : ofObject(file, node as JsonObject);
  if (!table?.rows.some((row) => row.some(isFigure))) return undefined;
  const { headings, rows } = table;
  if (!headings?.includes("t") || !headings.includes("c")) return table;
  return { headings: headings.map((key) => (Object.hasOwn(barLetters, key) ? String(barLetters[key]) : key)), rows };
}

function ofList(file: string, list: unknown[], parent: JsonObject): JsonTable | undefined {
  if (list.every(isColumn)) return ofRows(list, parent);
  if (!list.every(isObject)) return undefined;
  return list.some(holdsTable) ? undefined : ofRecords(file, list);
}

/** A record may have a few tags, but not a history of its own. */
function holdsTable(record: JsonObject): boolean {
  return Object.values(record).some((value) =>
    Array.isArray(value) ? value.length > 1 && typeof value[0] !== "string" : isObject(value) && isDated(value),
  );
}

/** Lists of cells, with their headings and perhaps their index beside them, as pandas writes with orient="split". */
function ofRows(rows: unknown[][], parent: JsonObject): JsonTable {
  const fits = (key: string) =>
    headingKeys.test(key) && isColumn(parent[key]) && parent[key].length === rows[0]?.length;
  const headings = (parent[Object.keys(parent).find(fits) ?? ""] as unknown[] | undefined)?.map(String);
  const { index } = parent;
  if (!headings || !isColumn(index) || index.length !== rows.length) return { headings, rows };
  return { headings: [indexHeading(index[0]), ...headings], rows: rows.map((row, i) => [index[i], ...row]) };
}

const indexHeading = (first: unknown) => (isDateKey(String(first)) ? "date" : "");

/** Records, with the fields of objects within them. */
function ofRecords(file: string, records: JsonObject[]): JsonTable {
  const columns = new Map<string, number>();
  const fill = (row: unknown[], record: JsonObject, prefix: string) => {
    for (const [key, value] of Object.entries(record)) {
      if (isObject(value) && prefix === "") fill(row, value, `${key} `);
      if (!isScalar(value)) continue;
      const heading = prefix + key;
      if (!columns.has(heading)) columns.set(heading, columns.size);
      if (columns.size * records.length > maxCells) throw tooManyCells(file);
      row[columns.get(heading) as number] = value;
    }
    return row;
  };
  const rows = records.map((record) => fill([], record, ""));
  return { headings: [...columns.keys()], rows };
}

function isDated(object: JsonObject): boolean {
  for (const key in object) if (!isDateKey(key)) return false;
  return Object.keys(object).length > 0;
}

const isIndexed = (node: unknown): node is JsonObject =>
  isObject(node) && (isDated(node) || "0" in node) && Object.values(node).every(isScalar);

function ofObject(file: string, object: JsonObject): JsonTable | undefined {
  const entries = Object.entries(object);
  if (isDated(object)) {
    const fields = (value: unknown) => (isScalar(value) ? { value } : value);
    const records = entries.flatMap(([date, value]) =>
      (isColumn(value) ? [value] : [value].flat()).map((one) => ({ date, ...Object(fields(one)) })),
    );
    return ofRecords(file, records);
  }
  if (entries.length === 0 || !entries.every(([, value]) => isIndexed(value))) return ofColumns(file, object);
  // Columns that each map an index to values, as pandas writes by default.
  const records = new Map<string, JsonObject>();
  for (const [heading, column] of entries) {
    for (const [key, value] of Object.entries(column as JsonObject)) {
      if (!records.has(key)) records.set(key, isDateKey(key) ? { date: key } : {});
      (records.get(key) as JsonObject)[heading] = value;
    }
  }
  return ofRecords(file, [...records.values()]);
}

/** Lists of one length, of which the object holds one itself; the others may lie deeper. */
function ofColumns(file: string, object: JsonObject): JsonTable | undefined {
  const own = Object.entries(object).filter(([key]) => !headingKeys.test(key));
  const height = own.reduce((most, [, value]) => Math.max(most, isColumn(value) ? value.length : 0), 0);
  // A list of rows as long as that is the table, and the list of scalars its index.
  if (height < 2 || own.some(([, value]) => Array.isArray(value) && value.length >= height && !isColumn(value))) {
    return undefined;
  }
  const columns = [...columnsIn(object, height, 4)];
  if (columns.length * height > maxCells) throw tooManyCells(file);
  const rows = Array.from({ length: height }, (_, i) => columns.map(([, values]) => values[i]));
  return columns.length > 1 || Object.keys(object).length === 1
    ? { headings: columns.map(([key]) => key), rows }
    : undefined;
}

function* columnsIn(node: object, height: number, depth: number, owner = ""): Generator<[string, unknown[]]> {
  for (const [key, value] of Object.entries(node)) {
    if (isColumn(value)) {
      if (value.length === height) yield [owner + key, value];
    } else if (!isScalar(value) && depth > 0 && !/^meta/i.test(key)) {
      yield* columnsIn(value as object, height, depth - 1, isTicker(key) ? `${key} ` : owner);
    }
  }
}
