import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fromRoot, readText } from "../files";
import { rewriteData } from "./data";
import { dropLineTables } from "./line-tables";

interface Options {
  /** Where Go's own output is kept; Go does not link again while that is current. */
  linked: string;
  /** Keeps function names for profiles, and line numbers for traces. */
  debug?: boolean;
  goFlags?: string[];
}

export function compileEngine({ linked, debug = false, goFlags = [] }: Options): Uint8Array {
  const linkFlags = `${debug ? "" : "-s -w"} -X main.stamp=${readText("dist/.stamp")}`;
  const flags = ["-trimpath", "-buildvcs=false", `-ldflags=${linkFlags}`, ...goFlags];
  execFileSync("go", ["build", ...flags, "-o", linked, "./wasm"], {
    cwd: fromRoot(),
    env: { ...process.env, GOOS: "js", GOARCH: "wasm" },
    stdio: "inherit",
  });
  const module = readFileSync(linked);
  return debug ? module : rewriteData(module, dropLineTables);
}
