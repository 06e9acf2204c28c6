// Modules that the bundler supplies (build/bundle.ts).

/** wasm_exec.js, from the Go toolchain that compiled the engine. */
declare module "virtual:go-runtime" {}

/** Identifies the build; the engine is linked with the same value. */
declare module "virtual:stamp" {
  export const stamp: string;
}

declare module "*.css" {}

/** A module bundled as a classic script, to start a worker from. */
declare module "*?worker" {
  const source: string;
  export default source;
}
