// Turns the text of a flag into a value of its field's type.
import { readFileSync } from "node:fs";
import { fail, messageOf } from "../sdk/errors";
import type { Shape } from "../sdk/schema";
import { camel, structFields, unknown } from "./fields";

export function parseValue(text: string, shape: Shape, flag: string): unknown {
  switch (shape.kind) {
    case "string":
    case "bytes":
    case "unknown":
      return text;
    case "nullable":
      return parseValue(text, shape.of, flag);
    case "boolean":
      if (text !== "true" && text !== "false") throw fail("bad-request", `${flag} takes true or false, not "${text}".`);
      return text === "true";
    case "number":
    case "integer":
      return parseNumber(text, flag);
    default:
      return looksLikeJson(text) ? parseJson(text, flag) : parseCompound(text, shape, flag);
  }
}

export const looksLikeJson = (text: string) => /^\s*[[{@]/.test(text);

/** Takes JSON, or @FILE for a file of it. */
export function parseJson(text: string, flag: string): unknown {
  try {
    return JSON.parse(text.startsWith("@") ? readFileSync(text.slice(1), "utf8").replace(/^\uFEFF/, "") : text);
  } catch (cause) {
    throw fail("bad-request", `${flag} takes JSON, or @FILE for a file of JSON: ${messageOf(cause)}`);
  }
}

function parseNumber(text: string, flag: string): number {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) {
    throw fail("bad-request", `${flag} takes a plain number, such as 0.99 or 1e6, not "${text}".`);
  }
  return Number(text);
}

/** Lists are a,b,c. Maps and structs are name=value,name=value; a struct's first field may go without its name. */
function parseCompound(text: string, shape: Shape, flag: string): unknown {
  const items = text.split(",").map((item) => item.trim());
  if (shape.kind === "vector") return items.map((item) => parseNumber(item, flag));
  if (shape.kind === "map") return fromPairs(items, flag, (name) => [name, shape.of]);
  if (shape.kind === "list") {
    if (shape.of.kind === "struct") return [parseCompound(text, shape.of, flag)];
    return items.map((item) => parseValue(item, shape.of, flag));
  }
  const fields = structFields(shape.kind === "struct" ? shape.name : undefined);
  if (!items[0]?.includes("=")) items[0] = `${fields[0]?.name}=${items[0]}`;
  return fromPairs(joinLists(items), flag, (name) => {
    const field = fields.find((candidate) => candidate.name === camel(name));
    if (field) return [field.name, field.shape];
    const names = fields.map((candidate) => candidate.name);
    throw unknown(`${flag} field`, name, names, "--help");
  });
}

/** In b=1,2,lambda=3, the item without a name continues the list before it. */
function joinLists(items: string[]): string[] {
  return items.join(",").split(/,(?=[^,]*=)/);
}

function fromPairs(items: string[], flag: string, lookUp: (name: string) => [string, Shape]): unknown {
  const entries = new Map<string, unknown>();
  for (const item of items) {
    // The last sign, since a ticker may hold one: EURUSD=X=0.5.
    const sign = item.lastIndexOf("=");
    if (sign < 1) throw fail("bad-request", `${flag} takes name=value pairs between commas, not "${item}".`);
    const [name, shape] = lookUp(item.slice(0, sign).trim());
    if (entries.has(name)) throw fail("bad-request", `${flag} names "${name}" twice. Give it once.`);
    entries.set(name, parseValue(item.slice(sign + 1).trim(), shape, flag));
  }
  return Object.fromEntries(entries);
}
