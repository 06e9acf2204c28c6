// Module hooks that resolve imports as the bundler does, and strip types with esbuild.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";

const isTypeScript = (url) => /\.tsx?$/.test(url);

export function resolve(specifier, context, next) {
  if (specifier.startsWith(".") && isTypeScript(context.parentURL ?? "")) {
    const candidates = [".ts", ".tsx", "/index.ts"].map((ending) => new URL(specifier + ending, context.parentURL));
    const found = candidates.find((url) => existsSync(url));
    if (found) return { url: found.href, shortCircuit: true };
  }
  return next(specifier, context);
}

export async function load(url, context, next) {
  if (!isTypeScript(url)) return next(url, context);
  const sourcefile = fileURLToPath(url);
  const { code } = await transform(await readFile(sourcefile, "utf8"), {
    sourcefile,
    loader: url.endsWith("x") ? "tsx" : "ts",
    format: "esm",
    target: "node20",
    jsx: "automatic",
    jsxImportSource: "preact",
    sourcemap: "inline",
  });
  return { format: "module", source: code, shortCircuit: true };
}
