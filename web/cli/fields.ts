import { fail } from "../sdk/errors";
import type { Field } from "../sdk/schema";
import { schema } from "../sdk/schema.gen";

export const kebab = (name: string) => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
export const camel = (name: string) => name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

export function structFields(name: string | undefined): Field[] {
  return schema.structs[name ?? ""]?.fields ?? [];
}

function requestFields(operation: string): Field[] {
  return structFields(schema.operations[operation]?.request);
}

export function takes(operation: string, field: string): boolean {
  return requestFields(operation).some(({ name }) => name === field);
}

/** The fields that an operation takes as flags. Its files stand for the others. */
export function ownFlags(operation: string): Field[] {
  return requestFields(operation).filter(({ name }) => name !== "data" && name !== "files");
}

/** The flags that an operation takes only to pass on to the reading of its files. */
export function readFlags(operation: string): Field[] {
  const readers = Object.entries({ data: "read", weights: "readWeights", book: "readBook" });
  const all = readers.flatMap(([field, reader]) => (takes(operation, field) ? ownFlags(reader) : []));
  return all.filter(({ name }, i) => !takes(operation, name) && all.findIndex((field) => field.name === name) === i);
}

/** Refuses a name, and suggests the valid one that shares most pairs of letters with it. */
export function unknown(noun: string, name: string, valid: string[], help: string): Error {
  const pairs = (text: string) => [...` ${text}`].map((_, i) => ` ${text} `.toLowerCase().slice(i, i + 2));
  const typed = new Set(pairs(name));
  const likeness = (text: string) => pairs(text).filter((pair) => typed.has(pair)).length / (typed.size + text.length);
  const [nearest] = valid.toSorted((a, b) => likeness(b) - likeness(a));
  return fail("bad-request", `Unknown ${noun} "${name}". Did you mean "${nearest}"? See ${help}.`);
}
