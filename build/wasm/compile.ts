import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fromRoot, readText } from "../files";
import { rewriteData } from "./data";
import { dropTraceTables } from "./trace-tables";

/** Inlining in these costs download and gains no speed that a user could see. */
const notInlined = [
  "encoding/json",
  "fmt",
  "reflect",
  "time",
  "os",
  "syscall",
  "context",
  "log",
  "github.com/hack-pad/...",
  "./wasm/...",
  "./engine",
  "./engine/internal/fault",
];

interface Options {
  /** Where Go's own output is kept; Go does not link again while that is current. */
  linked: string;
  /** Keeps function names for profiles, and line numbers for traces. */
  debug?: boolean;
  goFlags?: string[];
}

export function compileEngine({ linked, debug = false, goFlags = [] }: Options): Uint8Array {
  const linkFlags = `${debug ? "" : "-s -w"} -X main.stamp=${readText("dist/.stamp")}`;
  const flags = [
    "-trimpath",
    "-buildvcs=false",
    `-ldflags=${linkFlags}`,
    ...notInlined.map((name) => `-gcflags=${name}=-l`),
    ...goFlags,
  ];
  execFileSync("go", ["build", ...flags, "-o", linked, "./wasm"], {
    cwd: fromRoot(),
    env: { ...process.env, GOOS: "js", GOARCH: "wasm" },
    stdio: "inherit",
  });
  const module = readFileSync(linked);
  return debug ? module : rewriteData(module, dropTraceTables);
}
