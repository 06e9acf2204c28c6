// The package, as someone outside the checkout gets it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { createEngine } from "tailgauge";
import { filesUnder, fromRoot, readText } from "../../build/files";
import { serve } from "../../build/server";
import { newPage } from "./browser";
import { pricesCsv } from "./market";
import { scratchFolder } from "./scratch";

const vite = "vite@8.3.4";
const prices = pricesCsv(400);

const engine = await createEngine({ workers: 1 });
const { rows } = await engine.risk({ data: await engine.read(prices), models: ["gc-ml"], confidences: [0.99] });
const expected = String(rows[0]?.var);
engine.close();

/** What make would hand down must not reach an install, which stands for a user's own shell. */
const { MAKEFLAGS: _flags, MAKELEVEL: _level, NODE_TEST_CONTEXT: _context, ...environment } = process.env;

function run(cwd: string, [command = "", ...args]: string[], PATH = process.env.PATH): string {
  return execFileSync(command, args, { cwd, env: { ...environment, PATH }, encoding: "utf8", stdio: "pipe" }).trim();
}

/** Plain JavaScript that must also pass as strict TypeScript. */
const job = `
import { createEngine, TailgaugeError } from "tailgauge";
const engine = await createEngine();
const data = await engine.read(${JSON.stringify(prices)});
const { rows } = await engine.risk({ data, models: ["gc-ml"], confidences: [0.99] });
// @ts-expect-error: the types know the fields
const refused = await engine.risk({ data, confidence: 0.99 }).catch((error) => error instanceof TailgaugeError);
const figure = refused ? String(rows[0]?.var) : "";
`;

function newProject(): string {
  return scratchFolder({
    "package.json": '{"type": "module", "private": true}',
    "prices.csv": prices,
    "node.js": `${job}console.log(figure);`,
    "main.ts": `${job}document.body.textContent = figure;`,
    "index.html": '<!doctype html><script type="module" src="/main.ts"></script>',
  });
}

async function assertUsable(t: TestContext, project: string): Promise<void> {
  assert.equal(run(project, ["node", "node.js"]), expected);
  const printed = run(
    project,
    "npx --no tailgauge risk prices.csv --models gc-ml --confidences 0.99 --json".split(" "),
  );
  assert.equal(String(JSON.parse(printed).rows[0].var), expected);
  run(project, [
    fromRoot("node_modules/.bin/tsc"),
    ..."--noEmit --strict --module nodenext --target es2022 main.ts".split(" "),
  ]);

  run(project, ["npm", "install", "--prefer-offline", vite]);
  run(project, ["npx", "--no", "vite", "build"]);
  const built = await serve(join(project, "dist"));
  t.after(() => built.close());
  const { createServer } = await import(pathToFileURL(join(project, "node_modules/vite/dist/node/index.js")).href);
  const development = await createServer({ root: project, logLevel: "error", server: { host: "127.0.0.1", port: 0 } });
  t.after(() => development.close());
  await development.listen();
  for (const url of [built.url, development.resolvedUrls.local[0]]) {
    const page = await newPage(t);
    await page.goto(url);
    await page.getByText(expected).waitFor();
    await page.close();
  }
}

test("the tarball installs without Go, and works under Node and Vite", async (t) => {
  const project = newProject();
  run(fromRoot(), ["npm", "pack", "--pack-destination", project]);
  const tarball = readdirSync(project).find((name) => name.endsWith(".tgz"));
  const tools = scratchFolder();
  for (const tool of ["node", "npm", "sh"])
    symlinkSync(run(project, ["sh", "-c", `command -v ${tool}`]), join(tools, tool));
  run(project, ["npm", "install", `./${tarball}`], tools);
  await assertUsable(t, project);
});

test("an install from git builds the package, which works under Node and Vite", async (t) => {
  // A repository of the working tree, so that what is not yet committed is tested too.
  const repository = scratchFolder();
  const listed = run(fromRoot(), "git ls-files --cached --others --exclude-standard".split(" ")).split("\n");
  for (const name of listed.filter((one) => existsSync(fromRoot(one)))) cpSync(fromRoot(name), join(repository, name));
  for (const line of [
    "init",
    "add .",
    "-c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -m copy",
  ]) {
    run(repository, ["git", ...line.split(" ")]);
  }
  const project = newProject();
  run(project, ["npm", "install", "--prefer-offline", `git+${pathToFileURL(repository)}`]);
  await assertUsable(t, project);
});

test("another Go module imports the engine, and runs its examples", () => {
  const project = scratchFolder({ "example_test.go": readText("engine/example_test.go") });
  const module = "github.com/tailgauge/tailgauge";
  run(project, ["go", "mod", "init", "example.com/desk"]);
  run(project, ["go", "mod", "edit", `-require=${module}@v0.0.0`, `-replace=${module}=${fromRoot()}`]);
  run(project, ["go", "mod", "tidy"]);
  assert.match(run(project, ["go", "test", "-v"]), /--- PASS: ExampleRisk/);
});

test("the package and the engine have one version", () => {
  assert.equal(run(fromRoot(), ["node", "dist/cli.js", "--version"]), JSON.parse(readText("package.json")).version);
});

test("make dist zips the site", () => {
  run(fromRoot(), ["make", "dist"]);
  const archive = unzipSync(readFileSync(fromRoot("dist/tailgauge-site.zip")));
  assert.deepEqual(Object.keys(archive).sort(), filesUnder("dist/site"));
  assert.equal(Buffer.from(archive["index.html"] ?? []).toString(), readText("dist/site/index.html"));
});
