import { createEngine, type Engine } from "tailgauge";

let starting: Promise<Engine> | undefined;

/** One engine serves every calculator in the page. If it fails to load, the next call tries again. */
export function sharedEngine(): Promise<Engine> {
  starting ??= createEngine().catch((cause) => {
    starting = undefined;
    throw cause;
  });
  return starting;
}
