// Gathers the notices of all that is compiled or bundled into the product.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { bundledPackages } from "./bundle";
import { fromRoot } from "./files";
import { bundleLibraries } from "./libraries";

// These ship inside the wasm file, which another step builds.
await bundleLibraries();

function go(...args: string[]): string {
  const env = { ...process.env, GOOS: "js", GOARCH: "wasm" };
  return execFileSync("go", args, { cwd: fromRoot(), env, encoding: "utf8" }).trim();
}

function notice(name: string, folder: string): string {
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n${"=".repeat(name.length)}\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : "See its own distribution."}\n`;
}

/** Call it after bundling: it covers the npm packages that the bundles drew on. */
export function licenses(): string {
  const modules = go(
    "list",
    "-deps",
    "-f",
    "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}",
    "./wasm",
  );
  const sources = [
    ["Tailgauge", fromRoot()],
    ["Go", go("env", "GOROOT")],
    ...[...new Set(modules.split("\n").filter(Boolean))].map((line) => line.split("\t")),
    ...[...bundledPackages].sort().map((name) => [name, fromRoot("node_modules", name)]),
  ];
  return sources.map(([name = "", folder = ""]) => notice(name, folder)).join("\n");
}
