import { execFileSync } from "node:child_process";
import { fromRoot, readText } from "./files";

interface Options {
  /** Keeps the function names, for profiles. */
  symbols?: boolean;
  goFlags?: string[];
}

/** Compiles the engine to a path within the checkout. */
export function compileEngine(path: string, { symbols = false, goFlags = [] }: Options = {}): void {
  const linkFlags = `${symbols ? "" : "-s -w"} -X main.stamp=${readText("dist/.stamp")}`;
  const flags = ["-trimpath", "-buildvcs=false", `-ldflags=${linkFlags}`, ...goFlags];
  execFileSync("go", ["build", ...flags, "-o", fromRoot(path), "./wasm"], {
    cwd: fromRoot(),
    env: { ...process.env, GOOS: "js", GOARCH: "wasm" },
    stdio: "inherit",
  });
}
