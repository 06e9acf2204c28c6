// The libraries that only workbooks and web pages need. They are too large for the page's script, and the page makes
// no request once it is ready, so they travel in a section of the wasm file (build/libraries.ts).
import { DecodeError } from "./decode-error";

export const librarySection = "tailgauge.libraries";

export type Libraries = typeof import("./libraries-entry");

/** The script that defines `loadLibraries` in a worker, without running the libraries. */
export function libraryScript(module: WebAssembly.Module): ArrayBuffer | string {
  return WebAssembly.Module.customSections(module, librarySection)[0] ?? "";
}

let loaded: Libraries | undefined;

/** Runs the libraries when a file first needs them. */
export function libraries(file: string): Libraries {
  loaded ??= (globalThis as { loadLibraries?(): Libraries | undefined }).loadLibraries?.();
  if (loaded) return loaded;
  const message = `This tailgauge.wasm has lost its section "${librarySection}", which reads workbooks. Serve the file as it was built, or save the data as CSV.`;
  throw new DecodeError("unreadable", file, message);
}
