// The messages between the pool and a worker. A worker is given one step at a time, and answers each once.
import type { Failure } from "./errors";
import type { Parcel } from "./parcel";

/** The output of one unit of work. */
export interface Part {
  unit: number;
  data: Uint8Array;
}

/** A file that the worker has yet to decode. */
export interface RawFile {
  name: string;
  content: Uint8Array | string;
}

export interface Call {
  operation: string;
  request: Parcel;
  files?: RawFile[];
}

/** A request to the IndexedDB store; wasm/internal/store says what each does. */
export type StoreCall =
  | { action: "list" | "erase" }
  | { action: "load" | "remove"; id: string }
  | { action: "save"; id: string; base: string; records: object };

export type Step =
  | { do: "start"; module: WebAssembly.Module }
  /** Plans a job. One with no units is finished in the same step. */
  | ({ do: "open"; job: number } & Call)
  | { do: "run"; job: number; units: number[] }
  /** A worker forgets a job once it has given the whole result. */
  | { do: "collect"; job: number; parts: Part[]; partial: boolean }
  | { do: "store"; call: StoreCall };

/** Needs no answer. */
export interface Notice {
  do: "close";
  job: number;
}

export interface Outcome {
  units?: number;
  parts?: Part[];
  result?: Parcel;
  stored?: unknown;
}

export type Reply =
  | { outcome: Outcome; memory: number }
  /** After a fatal failure the worker is of no further use. */
  | { failure: Failure; fatal: boolean; memory: number };
