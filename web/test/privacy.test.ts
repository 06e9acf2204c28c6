// Nothing leaves the device, and the page works with no network.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { type TestContext, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { filesUnder, fromRoot, readText } from "../../build/files";
import type { Server } from "../../build/server";
import { chooseFiles, newPage, serveSite } from "./browser";
import { pricesCsv } from "./market";
import { exampleFiles } from "./scratch";

const singleFile = pathToFileURL(fromRoot("dist/tailgauge.html")).href;
const assets = filesUnder("dist/site").filter((name) => /^(app|tailgauge)-/.test(name));
const wasmName = assets.find((name) => name.endsWith(".wasm")) as string;

const settled = (page: Page) => page.locator('[data-busy="false"]').waitFor();

async function showsFigures(page: Page): Promise<void> {
  await chooseFiles(page, { "prices.csv": pricesCsv(300) });
  await page.getByTestId("headline").filter({ hasText: /\d%/ }).waitFor();
}

/** The engine's first worker starts only once all is loaded. */
async function visit(page: Page, url: string): Promise<void> {
  await Promise.all([page.waitForEvent("worker"), page.goto(url)]);
}

const offlineCopies = (page: Page) => page.evaluate(() => caches.keys());

async function useEveryView(page: Page): Promise<void> {
  const files = exampleFiles(300);
  const positions = files["positions.csv"] as string;
  await chooseFiles(page, { "prices.csv": pricesCsv(600, ["Index", "Gold"]), "positions.csv": positions });
  await settled(page);
  for (const view of ["Risk", "Backtest", "Portfolio", "Options", "Model", "Calculator", "Data"]) {
    await page.getByRole("navigation").getByRole("link", { name: view, exact: true }).click();
    await page.locator('[aria-current="page"]', { hasText: view }).waitFor();
    await settled(page);
  }
}

/** Tries, from the page and from each of its workers, to reach the test's own server. */
async function assertSealed(page: Page, server: Server): Promise<void> {
  const attempt = (url: string) =>
    fetch(url, { mode: "no-cors" }).then(
      () => "sent",
      () => "blocked",
    );
  const before = server.requests.length;
  assert.ok(page.workers().length > 0);
  for (const place of [page, ...page.workers()]) {
    assert.equal(await (place as Page).evaluate(attempt, `${server.url}probe`), "blocked");
  }
  assert.deepEqual(server.requests.slice(before), []);
}

/** The requests that the page makes from now on, and whatever its policy has to stop. */
function watch(page: Page): string[] {
  const seen: string[] = [];
  page.context().on("request", (request) => /^(blob|data):/.test(request.url()) || seen.push(request.url()));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && seen.push(message.text()));
  return seen;
}

async function siteAndPage(t: TestContext, options: Parameters<typeof serveSite>[1] = {}) {
  const [server, page] = await Promise.all([serveSite(t, options), newPage(t)]);
  await visit(page, server.url);
  return { server, page };
}

test("the site asks only for its own files, and for nothing once the engine is ready", async (t) => {
  const { server, page } = await siteAndPage(t);
  const [loaded, seen] = [[...server.requests], watch(page)];
  const names = new Set(loaded.map((line) => line.replace(/^GET \/tools\/risk\/|\?.*/g, "")));
  assert.deepEqual([...names].sort(), ["", ...assets, "sw.js"].sort());

  await useEveryView(page);
  assert.deepEqual(seen, []);
  assert.deepEqual(server.requests, loaded);
  assert.deepEqual(
    await page.evaluate(async () => [await indexedDB.databases(), localStorage.length, document.cookie]),
    [[], 0, ""],
  );
  await assertSealed(page, server);
});

test("the single file does every view from disk, and neither it nor its workers can connect", async (t) => {
  const [server, page] = await Promise.all([serveSite(t), newPage(t)]);
  const seen = watch(page);
  await visit(page, singleFile);
  await useEveryView(page);
  assert.deepEqual(seen, [singleFile]);
  await assertSealed(page, server);
  assert.equal(readText("dist/site/tailgauge.html"), readText("dist/tailgauge.html"));
});

test("a later visit works with the server gone", async (t) => {
  const { server, page } = await siteAndPage(t);
  await page.evaluate(() => navigator.serviceWorker.ready);
  await reloadOffline(page, server);
});

/** The site as a later build would be: every file under another name. */
function nextBuild(): Record<string, string | Uint8Array | undefined> {
  const renamed = (text: string) =>
    text.replace(/(app|tailgauge)-(?=\w{10}\.)/g, "$&next").replace(/(sw\.js\?|id: ")/g, "$&next");
  return Object.fromEntries([
    ...["index.html", "sw.js"].map((name) => [name, renamed(readText(`dist/site/${name}`))]),
    ...assets.flatMap((name) => [
      [name, undefined],
      [renamed(name), readFileSync(fromRoot("dist/site", name))],
    ]),
  ]);
}

const filesInUse = (page: Page) =>
  page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name.includes("-next")));

async function reloadOffline(page: Page, server: Server): Promise<void> {
  await server.close();
  await page.reload();
  await showsFigures(page);
}

test("an update is taken whole, and replaces the offline copy", async (t) => {
  const routes = {};
  const { server, page } = await siteAndPage(t, { routes });
  await page.evaluate(() => navigator.serviceWorker.ready);
  const [old] = await offlineCopies(page);
  Object.assign(routes, nextBuild());
  await visit(page, server.url);
  assert.deepEqual(await filesInUse(page), [true, true, true]);
  while ((await offlineCopies(page)).includes(old as string)) await page.waitForTimeout(100);
  await reloadOffline(page, server);
  assert.deepEqual(await filesInUse(page), [true, true, true]);
});

test("an update with a damaged file leaves the offline copy of the build before", async (t) => {
  const routes = {};
  const { server, page } = await siteAndPage(t, { routes });
  await page.evaluate(() => navigator.serviceWorker.ready);
  Object.assign(routes, nextBuild(), { [wasmName.replace("-", "-next")]: "<p>Not found</p>" });
  await page.reload();
  await page.evaluate(async () => {
    const { installing } = await navigator.serviceWorker.register("sw.js?damaged");
    if (installing) await new Promise((ended) => installing.addEventListener("statechange", ended));
  });
  await reloadOffline(page, server);
  assert.deepEqual(await filesInUse(page), [false, false, false]);
});

test("the site works where the host mislabels the wasm and service workers are barred", async (t) => {
  const server = await serveSite(t, { types: { ".wasm": "application/octet-stream" } });
  const page = await newPage(t, { serviceWorkers: "block" });
  await page.goto(server.url);
  await showsFigures(page);
});

test("a download of the wasm that fails once is tried again", async (t) => {
  const [server, page] = await Promise.all([serveSite(t), newPage(t, { serviceWorkers: "block" })]);
  await page.route("**/*.wasm", (route) => route.abort(), { times: 1 });
  await visit(page, server.url);
  await showsFigures(page);
});

test("the opening takes a file before the wasm has arrived", async (t) => {
  const [server, page] = await Promise.all([serveSite(t), newPage(t, { serviceWorkers: "block" })]);
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route("**/*.wasm", (route) => held.then(() => route.continue()));
  await page.goto(server.url, { waitUntil: "domcontentloaded" });
  await chooseFiles(page, { "prices.csv": pricesCsv(300) });
  release();
  await page.getByTestId("headline").filter({ hasText: /\d%/ }).waitFor();
});
