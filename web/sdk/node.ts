// The package's entry under Node.
import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Engine, EngineOptions } from "./api";
import { startEngine } from "./engine";
import { messageOf } from "./errors";
import { librarySection } from "./libraries";
import type { Spawn } from "./thread";
import { compileFrom, notLoaded } from "./wasm/fetch";
import { requireSimd } from "./wasm/simd";
import source from "./worker?worker";

export * from "./public";

/** Gives a worker thread what a web worker's script has: two globals, and the libraries in the module that it is sent. */
const prelude = `{
  const port = require("node:worker_threads").parentPort;
  globalThis.postMessage = (message, transfer) => port.postMessage(message, transfer);
  port.on("message", (data) => globalThis.onmessage({ data }));
  port.once("message", ({ module }) => {
    globalThis.loadLibraries = () => {
      const [script] = WebAssembly.Module.customSections(module, "${librarySection}");
      return script && require("node:vm").runInThisContext(Buffer.from(script).toString())();
    };
  });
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
  requireSimd("This Node", "Use Node 20 or later.");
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
