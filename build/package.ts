// Builds the scripts of the npm package: the two entries and the command line.
import { chmodSync } from "node:fs";
import type { BuildOptions } from "esbuild";
import { bundle } from "./bundle";
import { fromRoot, write } from "./files";
import { licenses } from "./licenses";

const module: BuildOptions = { format: "esm", minify: false };
const node: BuildOptions = { ...module, platform: "node", target: "node20" };

write("dist/browser.js", (await bundle("web/sdk/index.ts", module)).script);
write("dist/node.js", (await bundle("web/sdk/node.ts", node)).script);
write("dist/cli.js", (await bundle("web/cli/main.ts", { ...node, banner: { js: "#!/usr/bin/env node" } })).script);
chmodSync(fromRoot("dist/cli.js"), 0o755);
write("dist/licenses.txt", licenses());
