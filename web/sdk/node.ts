// The package's entry under Node.
import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Engine, EngineOptions } from "./api";
import { startEngine } from "./engine";
import { messageOf } from "./errors";
import type { Spawn } from "./thread";
import { compileFrom, notLoaded } from "./wasm/fetch";
import source from "./worker?worker";

export * from "./public";

/** Gives a worker thread the two globals of a web worker that the script uses. */
const prelude = `{
  const port = require("node:worker_threads").parentPort;
  globalThis.postMessage = (message, transfer) => port.postMessage(message, transfer);
  port.on("message", (data) => globalThis.onmessage({ data }));
}`;

const spawn: Spawn = (onMessage, onDeath) => {
  const worker = new Worker(prelude + source, { eval: true, execArgv: [] });
  worker.on("message", onMessage);
  worker.on("error", (error) => onDeath(messageOf(error)));
  worker.on("exit", (code) => onDeath(`it exited with code ${code}`));
  return {
    post: (message) => worker.postMessage(message),
    terminate: () => void worker.terminate(),
    hold: (busy) => (busy ? worker.ref() : worker.unref()),
  };
};

async function compile(place: string | URL = new URL("tailgauge.wasm", import.meta.url)): Promise<WebAssembly.Module> {
  if (/^(https?|data):/.test(String(place))) return compileFrom(place);
  try {
    return await WebAssembly.compile(await readFile(String(place).startsWith("file:") ? new URL(place) : place));
  } catch (cause) {
    throw notLoaded(place, cause);
  }
}

/** Loads the engine and starts its first worker. `wasmUrl` may also be a path. */
export function createEngine(options: EngineOptions = {}): Promise<Engine> {
  return startEngine({ cores: availableParallelism(), compile, spawn }, options);
}
