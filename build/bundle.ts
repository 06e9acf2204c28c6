import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { fromRoot, readText } from "./files";

export interface Bundle {
  script: string;
  styles: string;
}

/** The npm packages that the bundles so far have drawn on. */
export const bundledPackages = new Set<string>();

/** Bundles an entry in memory: by default, as a minified classic script for browsers. */
export async function bundle(entry: string, options: BuildOptions = {}): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    absWorkingDir: fromRoot(),
    outdir: "dist",
    bundle: true,
    format: "iife",
    target: "es2022",
    minify: true,
    charset: "ascii",
    loader: { ".svg": "dataurl" },
    plugins: [virtualModules, fixedChartLocale],
    logLevel: "warning",
    ...options,
    write: false,
    metafile: true,
  });
  for (const path of Object.keys(metafile.inputs)) {
    const name = /^node_modules\/(.*node_modules\/)?(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (name) bundledPackages.add(name.slice("node_modules/".length));
  }
  const text = (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? "";
  return { script: text(".js"), styles: text(".css") };
}

/** As it loads, uPlot throws on a `navigator.language` that is not valid. The page's numbers are English anyway. */
const fixedChartLocale: Plugin = {
  name: "chart-locale",
  setup(plugin) {
    plugin.onLoad({ filter: /uPlot\.esm\.js$/ }, ({ path }) => ({
      contents: `const navigator = { language: "en-US" };\n${readFileSync(path, "utf8")}`,
    }));
  },
};

const workers = new Map<string, Promise<Bundle>>();

/** Supplies the modules that web/sdk/virtual.d.ts declares. */
const virtualModules: Plugin = {
  name: "virtual",
  setup(plugin) {
    plugin.onResolve({ filter: /^virtual:go-runtime$/ }, () => {
      const goRoot = execFileSync("go", ["env", "GOROOT"], { cwd: fromRoot(), encoding: "utf8" }).trim();
      return { path: join(goRoot, "lib/wasm/wasm_exec.js") };
    });
    plugin.onResolve({ filter: /^virtual:stamp$/ }, ({ path }) => ({ path, namespace: "stamp" }));
    plugin.onLoad({ filter: /./, namespace: "stamp" }, () => ({
      contents: `export const stamp = ${JSON.stringify(readText("dist/.stamp"))};`,
    }));
    plugin.onResolve({ filter: /\?worker$/ }, ({ path, resolveDir }) => ({
      path,
      namespace: "worker",
      pluginData: join(resolveDir, path.replace("?worker", ".ts")),
    }));
    plugin.onLoad({ filter: /./, namespace: "worker" }, async ({ pluginData: entry }) => {
      const worker = workers.get(entry) ?? bundle(entry);
      workers.set(entry, worker);
      return { contents: (await worker).script, loader: "text" };
    });
  },
};
