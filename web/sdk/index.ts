// The package's entry in browsers.
import { compileBundled } from "#wasm";
import type { Engine, EngineOptions } from "./api";
import { startEngine } from "./engine";
import { libraryScript } from "./libraries";
import type { Spawn } from "./thread";
import { compileFrom, requireFeatures } from "./wasm/fetch";
import { requireSimd } from "./wasm/simd";
import { webWorker } from "./web-worker";
import source from "./worker?worker";

export * from "./public";

let spawn: Spawn | undefined;

/** Loads the engine and starts its first worker. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  requireFeatures("WebAssembly", "Worker");
  requireSimd("This browser", "Use a current Chrome, Edge, Firefox or Safari, outside any enhanced security mode.");
  // No worker starts before the module is in: the site then tightens the policy that its workers inherit.
  const module = await (options.wasmUrl ? compileFrom(options.wasmUrl) : compileBundled());
  spawn ??= webWorker(libraryScript(module), source);
  return startEngine({ cores: navigator.hardwareConcurrency || 2, compile: async () => module, spawn }, options);
}
