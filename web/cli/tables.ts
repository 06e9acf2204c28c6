// Finds the tables in any result, so that a new operation prints with no code of its own.
import type { Cell, Grid } from "./grid";
import type { Tree } from "./perform";

const isCell = (value: unknown): value is Cell => typeof value !== "object" || value === null;
const isTree = (value: unknown): value is Tree => !isCell(value) && !Array.isArray(value) && !ArrayBuffer.isView(value);
const isTreeList = (value: unknown): value is Tree[] => Array.isArray(value) && value.length > 0 && value.every(isTree);

const longestInlineList = 12;
const identifying = ["model", "series", "name", "confidence", "horizon", "date"];

/** The plain values of a tree, by dotted path. Columns and lists of objects are left out. */
export function flatten(tree: Tree, within = ""): [string, Cell][] {
  return Object.entries(tree).flatMap(([name, value]): [string, Cell][] => {
    if (isCell(value)) return [[within + name, value]];
    if (isTree(value)) return flatten(value, `${within}${name}.`);
    const isWords =
      Array.isArray(value) && value.length <= longestInlineList && value.every((item) => typeof item === "string");
    return isWords && value.length > 0 ? [[within + name, value.join(", ")]] : [];
  });
}

/** One row for each object, and one column for each plain value that any of them has. */
export function gridOf(list: Tree[], title?: string): Grid {
  const records = list.map((tree) => new Map(flatten(tree)));
  const header = [...new Set(records.flatMap((record) => [...record.keys()]))];
  const keys = Math.max(
    1,
    header.findIndex((name) => !identifying.includes(name)),
  );
  return { title, header, keys, rows: records.map((record) => header.map((name) => record.get(name))) };
}

/** The objects of a list that each row holds, each with the values that identify its row. */
export function nested(list: Tree[], name: string): Tree[] {
  return list.flatMap((row) => {
    const key = Object.fromEntries(Object.entries(row).filter(([field]) => identifying.includes(field)));
    const inner = row[name];
    return isTreeList(inner) ? inner.map((item) => ({ ...key, ...item })) : [];
  });
}

/** A result's plain values, then each of its lists of objects. */
export function gridsOf(result: Tree): Grid[] {
  const lists = Object.entries(result).filter((entry): entry is [string, Tree[]] => isTreeList(entry[1]));
  return [{ rows: flatten(result) }, ...lists.map(([name, list]) => gridOf(list, name === "rows" ? undefined : name))];
}
