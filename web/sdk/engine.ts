import type { Control, Engine, EngineOptions, FileInput, Methods } from "./api";
import { fail, TailgaugeError } from "./errors";
import { gatherFiles } from "./files";
import { operations } from "./operations.gen";
import { pack } from "./parcel";
import { Pool } from "./pool";
import { shortForms } from "./short";
import type { Spawn } from "./thread";

/** What differs between browsers and Node. */
export interface Platform {
  cores: number;
  compile(wasmUrl?: string | URL): Promise<WebAssembly.Module>;
  spawn: Spawn;
}

/** Reaches an engine's pool, for the project's own use: its compiled module and its memory. */
export const poolKey = Symbol.for("tailgauge.pool");

const defaultWorkers = 8;
const mostWorkers = 64;

export async function startEngine(platform: Platform, options: EngineOptions): Promise<Engine> {
  const { workers = Math.min(platform.cores, defaultWorkers), wasmUrl, ...unknown } = options;
  for (const name of Object.keys(unknown)) {
    throw fail("bad-request", `Unknown option "${name}". createEngine takes workers and wasmUrl.`);
  }
  if (!Number.isInteger(workers) || workers < 1 || workers > mostWorkers) {
    const message = `The number of workers must be a whole number from 1 to ${mostWorkers}; it is ${workers}.`;
    throw new TailgaugeError({ code: "bad-request", message, field: "workers" });
  }
  const pool = new Pool(platform.compile(wasmUrl), platform.spawn, workers);
  await pool.start();
  const methods = Object.fromEntries(
    Object.entries(operations).map(([name, { readsFiles }]) => [name, (readsFiles ? reader : method)(pool, name)]),
  ) as unknown as Methods;
  const engine = { ...methods, ...shortForms(methods), close: () => pool.close() };
  return Object.defineProperty(engine, poolKey, { value: pool });
}

function method(pool: Pool, operation: string) {
  return async (request: unknown = {}, control: Control = {}) =>
    pool.run({ operation, request: pack(withBareTable(request)) }, checked(control));
}

function reader(pool: Pool, operation: string) {
  return async (files: FileInput, overrides: unknown = {}, control: Control = {}) =>
    pool.run({ operation, request: pack(overrides), files: await gatherFiles(files) }, checked(control));
}

/** The result of `read` serves as `data`: its notes and record stay behind. */
function withBareTable(request: unknown): unknown {
  const { data } = Object(request) as { data?: unknown };
  if (typeof data !== "object" || data === null || !("notes" in data || "run" in data)) return request;
  const { dates, series } = data as Record<string, unknown>;
  return { ...(request as object), data: { dates, series } };
}

function checked(control: Control): Control {
  const { signal: _signal, onProgress: _onProgress, onPartial: _onPartial, ...unknown } = control;
  for (const name of Object.keys(unknown)) {
    throw fail(
      "bad-request",
      `"${name}" belongs in the request. The last argument takes signal, onProgress and onPartial.`,
    );
  }
  return control;
}
