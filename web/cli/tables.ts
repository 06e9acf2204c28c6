// Finds the tables in a result, so that a new field or operation prints with no code of its own.
import type { Cell } from "../sdk/csv";
import type { Grid } from "./grid";

export type Tree = Record<string, unknown>;

const isCell = (value: unknown): value is Cell => typeof value !== "object" || value === null;
const isTree = (value: unknown): value is Tree => !isCell(value) && !Array.isArray(value) && !ArrayBuffer.isView(value);

const longestInlineList = 12;
const identifying = ["model", "series", "name", "confidence", "horizon", "test"];

export function omit(tree: object, ...names: string[]): Tree {
  return Object.fromEntries(Object.entries(tree).filter(([name]) => !names.includes(name)));
}

export function pick(tree: object, ...names: string[]): Tree {
  return Object.fromEntries(names.filter((name) => name in tree).map((name) => [name, (tree as Tree)[name]]));
}

/** The plain values of a tree, by dotted path. Columns and lists of objects are left out. */
function flatten(tree: object, within = ""): [string, Cell][] {
  return Object.entries(tree).flatMap(([name, value]): [string, Cell][] => {
    if (isCell(value)) return value === undefined ? [] : [[within + name, value]];
    if (isTree(value)) return flatten(value, `${within}${name}.`);
    if (!Array.isArray(value) || value.length > longestInlineList) return [];
    if (value.every((item) => typeof item === "number")) return flatten({ ...value }, `${within}${name}.`);
    return value.length > 0 && value.every(isCell) ? [[within + name, value.join(", ")]] : [];
  });
}

export function facts(tree: object | undefined, title?: string): Grid {
  return { title, rows: flatten(tree ?? {}) };
}

/** One row for each object, and one column for each plain value that any of them has. */
export function gridOf(list: readonly object[] | undefined, title?: string): Grid {
  const records = (list ?? []).map((tree) => new Map(flatten(tree)));
  const header = [...new Set(records.flatMap((record) => [...record.keys()]))];
  const keys = header.findIndex((name) => !identifying.includes(name));
  const rows = records.map((record) => header.map((name) => record.get(name)));
  return { title, header, keys: Math.max(1, keys), rows };
}

/** The objects that each row holds, each with the values that identify its row. */
export function unfold<Row extends object>(rows: Row[], inner: (row: Row) => readonly object[] | undefined): Tree[] {
  return rows.flatMap((row) => (inner(row) ?? []).map((item) => ({ ...pick(row, ...identifying), ...item })));
}

/** A tree's plain values, then each of its lists of objects. */
export function gridsOf(tree: object): Grid[] {
  const lists = Object.entries(tree).filter(([, value]) => Array.isArray(value) && value.every(isTree));
  const heading = (name: string) =>
    name
      .replace(/[A-Z]/g, " $&")
      .toLowerCase()
      .replace(/./, (first) => first.toUpperCase());
  return [facts(tree), ...lists.map(([name, list]) => gridOf(list, name === "rows" ? undefined : heading(name)))];
}
