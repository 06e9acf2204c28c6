// "#wasm" in the npm package. Bundlers know this form of URL, and copy the file along with the script.
import { compileFrom } from "./fetch";

export function compileBundled(): Promise<WebAssembly.Module> {
  return compileFrom(new URL("./tailgauge.wasm", import.meta.url));
}
