// Writes the types of the npm package into dist/types.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fromRoot, readText, write } from "./files";

const publicModules = ["index", "public", "api", "errors", "types.gen"];
const scratch = "dist/.declarations";

execFileSync(process.execPath, [fromRoot("node_modules/typescript/bin/tsc"), "-p", "build/tsconfig.package.json"], {
  cwd: fromRoot(),
  stdio: "inherit",
});
for (const name of publicModules) {
  // With their endings, the imports also resolve under moduleResolution "nodenext".
  write(`dist/types/${name}.d.ts`, readText(`${scratch}/${name}.d.ts`).replace(/(from "\.\/[^"]+)"/g, '$1.js"'));
}
rmSync(fromRoot(scratch), { recursive: true });
