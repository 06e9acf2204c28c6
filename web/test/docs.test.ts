// Runs the examples in the README and the manual, and follows the manual's links.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { filesUnder, fromRoot, readText } from "../../build/files";
import { accessibilityFaults, newPage, serveSite } from "./browser";
import { exampleFiles, scratchFolder } from "./scratch";

const pages = ["README.md", ...filesUnder("docs").flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : []))];
const files = exampleFiles(2600);

/** The names that an example may use without declaring them. */
const supplied = `
import { readFile } from "node:fs/promises";
import { createEngine } from "tailgauge";
const engine = await createEngine();
const data = await engine.read(await readFile("prices.csv"));
Object.assign(globalThis, { readFile, createEngine, engine, data });`;

function projectFolder(): string {
  const folder = scratchFolder({ ...files, "supplied.mjs": supplied });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(fromRoot(), join(folder, "node_modules/tailgauge"));
  symlinkSync(fromRoot("dist"), join(folder, "dist"));
  return folder;
}

/** The shell lines that run a block's examples: every js block, and of an sh block, each echo and call of the command. */
function commandsOf(language: string, text: string, cwd: string): string[] {
  if (language === "js") {
    writeFileSync(join(cwd, "example.mjs"), text);
    return ["node --import ./supplied.mjs example.mjs"];
  }
  const lines = language === "sh" ? text.replaceAll("\\\n", "").split("\n") : [];
  return lines
    .filter((line) => /^echo |(^|\| )(npx )?(tailgauge|node dist\/cli\.js) /.test(line))
    .map((line) => line.replace(/^npx /, ""));
}

for (const page of pages) {
  const blocks = [...readText(page).matchAll(/^```(js|sh|csv)(?: (\S+))?\n(.*?)^```/gms)];
  if (!blocks.some(([, language, , text = ""]) => language === "js" || /tailgauge |cli\.js /.test(text))) continue;
  test(`the examples in ${page} run`, () => {
    const cwd = projectFolder();
    for (const [, language = "", name, text = ""] of blocks) {
      if (language === "csv" && name) writeFileSync(join(cwd, name), text);
      for (const line of commandsOf(language, text, cwd)) {
        const script = `set -o pipefail; tailgauge() { node dist/cli.js "$@"; }; ${line}`;
        const { status, stdout, stderr } = spawnSync("bash", ["-c", script], {
          cwd,
          encoding: "utf8",
          maxBuffer: 2 ** 28,
        });
        assert.equal(status, 0, `${language === "js" ? text : line}\n${stderr || stdout.slice(0, 500)}`);
      }
    }
  });
}

test("every link in the docs leads to a file, and every anchor in the manual to a heading", () => {
  const broken = pages.flatMap((page) =>
    [...readText(page).matchAll(/\]\((?![a-z]+:)([^)#\s]+)/g)]
      .filter(([, path = ""]) => !existsSync(fromRoot(posix.dirname(page), path)))
      .map(([, path]) => `${page}: ${path}`),
  );
  for (const name of filesUnder("dist/site/docs").filter((file) => file.endsWith(".html"))) {
    for (const [link, file, anchor] of readText(`dist/site/docs/${name}`).matchAll(/href="([\w-]+\.html)?#([^"]+)"/g)) {
      const target = `dist/site/docs/${file ?? name}`;
      if (existsSync(fromRoot(target)) && !readText(target).includes(`id="${anchor}"`)) broken.push(`${name}: ${link}`);
    }
  }
  assert.deepEqual(broken, []);
});

test("the manual opens from the site, and reads on a phone", async (t) => {
  const [server, page] = await Promise.all([serveSite(t), newPage(t, { viewport: { width: 360, height: 700 } })]);
  await page.goto(`${server.url}docs/`);
  await page.getByRole("navigation").getByRole("link", { name: "Command line" }).click();
  await page.getByRole("heading", { level: 1, name: "Command line" }).waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.deepEqual(await accessibilityFaults(page), []);
});
