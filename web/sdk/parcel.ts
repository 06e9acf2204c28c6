// Requests and results cross as JSON, with their columns beside it as raw bytes. wasm/internal/parcel is the other end.
import { TailgaugeError } from "./errors";

export interface Parcel {
  /** UTF-8 JSON, with null wherever a blob belongs. */
  json: Uint8Array;
  /** A JSON list of the blobs' places. */
  index: string;
  blobs: Uint8Array[];
}

interface Place {
  path: string[];
  kind: "numbers" | "bytes" | "strings";
}

const manyStrings = 64;
const deepestRequest = 16;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Takes a snapshot of a request, which the caller is then free to change. Only bytes are shared, not copied. */
export function pack(request: unknown): Parcel {
  const places: Place[] = [];
  const blobs: Uint8Array[] = [];

  function outline(value: unknown, path: string[]): unknown {
    if (typeof value !== "object" || value === null) return checkScalar(value, path);
    const blob = asBlob(value, path);
    if (blob) {
      places.push({ path, kind: blob.kind });
      blobs.push(blob.data);
      return null;
    }
    if (path.length > deepestRequest) throw refuse(path.slice(0, 1), "is nested too deeply, or holds itself");
    if (Array.isArray(value)) return Array.from(value, (item, i) => outline(item, [...path, String(i)]));
    const type = Object.prototype.toString.call(value).slice("[object ".length, -1);
    if (type !== "Object") throw refuse(path, `holds a ${type}. ${remedies[type] ?? "Use plain objects and arrays"}`);
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, outline(item, [...path, name])]));
  }

  return { json: encoder.encode(JSON.stringify(outline(request, []))), index: JSON.stringify(places), blobs };
}

const remedies: Record<string, string> = { Date: 'Write dates as text, like "2024-01-31"', Promise: "Await it first" };

/** JSON would turn these into null or drop them, and the engine would take its default in silence. */
function checkScalar(value: unknown, path: string[]): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) throw refuse(path, `is ${value}. Give a finite number`);
  if (["bigint", "function", "symbol"].includes(typeof value)) throw refuse(path, `cannot take a ${typeof value}`);
  return value;
}

function refuse(path: string[], fault: string): TailgaugeError {
  const subject = path.length ? `The field "${path.join(".")}"` : "The request";
  return new TailgaugeError({ code: "bad-request", message: `${subject} ${fault}.`, field: path[0] });
}

function asBlob(value: object, path: string[]): { kind: Place["kind"]; data: Uint8Array } | undefined {
  const isColumn = path.at(-1) === "values";
  if (value instanceof Uint8Array && !isColumn) return { kind: "bytes", data: value };
  if (ArrayBuffer.isView(value)) {
    return { kind: "numbers", data: new Uint8Array(new Float64Array(value as Float64Array).buffer) };
  }
  if (!Array.isArray(value)) return undefined;
  if (isColumn) return { kind: "numbers", data: new Uint8Array(toColumn(value, path).buffer) };
  if (value.length >= manyStrings && value.every((item) => typeof item === "string" && !item.includes("\0"))) {
    return { kind: "strings", data: encoder.encode(value.join("\0")) };
  }
  return undefined;
}

function toColumn(cells: unknown[], path: string[]): Float64Array {
  const column = new Float64Array(cells.length);
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i] ?? Number.NaN;
    if (typeof cell !== "number") throw refuse([...path, String(i)], "is not a number. Use null or NaN for a gap");
    column[i] = cell;
  }
  return column;
}

/** Rebuilds a result. Its columns take over the blobs' memory. */
export function unpack({ json, index, blobs }: Parcel): unknown {
  type Tree = Record<string, unknown>;
  const root: Tree = { value: JSON.parse(decoder.decode(json)) };
  for (const [i, { path, kind }] of (JSON.parse(index) as Place[]).entries()) {
    const steps = ["value", ...path];
    const last = steps.pop() as string;
    steps.reduce((node, step) => node[step] as Tree, root)[last] = fromBlob(kind, blobs[i] as Uint8Array);
  }
  return root.value;
}

function fromBlob(kind: Place["kind"], data: Uint8Array): unknown {
  if (kind === "numbers") return new Float64Array(data.buffer);
  return kind === "strings" ? decoder.decode(data).split("\0") : data;
}

/** The buffers to hand over, rather than copy, when a parcel that is no longer needed is posted. */
export function buffersOf({ json, blobs }: Parcel): ArrayBuffer[] {
  return [json, ...blobs].map((bytes) => bytes.buffer as ArrayBuffer);
}
