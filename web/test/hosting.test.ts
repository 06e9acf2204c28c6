// The site on plain static hosts: its first load, its offline copy and its updates.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { fromRoot, readText } from "../../build/files";
import type { Server } from "../../build/server";
import { newPage, serveSite } from "./browser";
import { assertLightFirstVisit, assetOf, assets, showsFigures, siteAndPage, visit } from "./site";

const engine = assetOf(".bin");

test("a first visit takes the engine once and 4.5 MB at most, and a later one needs no server", async (t) => {
  // The worst of hosts: it compresses nothing, and lets nothing be cached.
  const { server, page } = await siteAndPage(t, { cacheControl: "no-store" });
  await page.evaluate(() => navigator.serviceWorker.ready);
  assertLightFirstVisit(t, server);
  await reloadOffline(page, server);
});

/** The site as a later build would be: every file under another name. */
function laterBuild(mark = "next"): Record<string, string | Uint8Array | undefined> {
  const renamed = (text: string) =>
    text.replace(/(app|tailgauge)-(?=\w{10}\.)/g, `$&${mark}`).replace(/(sw\.js\?|id: ")/g, `$&${mark}`);
  return Object.fromEntries([
    ...["index.html", "sw.js"].map((name) => [name, renamed(readText(`dist/site/${name}`))]),
    ...assets.flatMap((name) => [
      [name, undefined],
      [renamed(name), readFileSync(fromRoot("dist/site", name))],
    ]),
  ]);
}

/** For each file that the page has loaded, whether it is of the build so marked. */
const filesInUse = (page: Page, mark = "next") =>
  page.evaluate((part) => performance.getEntriesByType("resource").map(({ name }) => name.includes(part)), `-${mark}`);

/** Waits until the service worker of the build so marked has taken over. */
const takenOver = (page: Page, mark: string) =>
  page.evaluate(async (query) => {
    const registration = await navigator.serviceWorker.ready;
    const isOver = () => registration.active?.scriptURL.includes(query) && registration.active.state === "activated";
    for (let tries = 0; !isOver(); tries++) {
      if (tries === 1200) throw new Error(`No service worker took over for ${query}.`);
      await new Promise((later) => setTimeout(later, 50));
    }
  }, `?${mark}`);

async function reloadOffline(page: Page, server: Server): Promise<void> {
  await server.close();
  await page.reload();
  await showsFigures(page);
}

/** As on GitHub Pages. */
const cacheControl = "max-age=600";

/** Comes back by a link. Unlike a reload, that may be answered from the browser's cache. */
async function comeBack(page: Page, url: string): Promise<void> {
  await page.goto("about:blank");
  await visit(page, url);
}

test("an update is taken whole though the page is cached, and two builds are kept at most", async (t) => {
  const routes = {};
  const { server, page } = await siteAndPage(t, { routes, cacheControl });
  await takenOver(page, "");
  for (const mark of ["next", "last"]) {
    Object.assign(routes, laterBuild(mark));
    await comeBack(page, server.url);
    assert.deepEqual(await filesInUse(page, mark), [true, true, true]);
    await takenOver(page, mark);
  }
  const kept = (await page.evaluate(() => caches.keys())).filter((name) => name.startsWith("tailgauge "));
  assert.deepEqual(
    kept.map((name) => / (next|last)/.exec(name)?.[1]),
    ["next", "last"],
  );
  await reloadOffline(page, server);
  assert.deepEqual(await filesInUse(page, "last"), [true, true, true]);
});

test("the old page still works if a cache on the way gives it after an update", async (t) => {
  const routes = {};
  const { server, page } = await siteAndPage(t, { routes });
  await takenOver(page, "");
  Object.assign(routes, laterBuild());
  await comeBack(page, server.url);
  await takenOver(page, "next");
  Object.assign(routes, { "index.html": readText("dist/site/index.html") });
  await comeBack(page, server.url);
  assert.deepEqual(await filesInUse(page), [false, false, false]);
  await showsFigures(page);
});

test("with no service worker, a cached page whose files are gone fetches the new page", async (t) => {
  const routes = {};
  const server = await serveSite(t, { routes, cacheControl });
  const page = await newPage(t, { serviceWorkers: "block" });
  // This puts the page in the browser's cache, and none of its files.
  await page.goto(`${server.url}docs/`);
  await page.evaluate(async (url) => (await fetch(url)).text(), server.url);
  Object.assign(routes, laterBuild());
  await Promise.all([page.waitForEvent("worker"), page.getByRole("link", { name: "Open the calculator" }).click()]);
  assert.ok(
    server.requests.some((line) => line.endsWith(assetOf(".js"))),
    "the old page was not used",
  );
  await showsFigures(page);
});

test("an update with a damaged file leaves the offline copy of the build before", async (t) => {
  const routes = {};
  const { server, page } = await siteAndPage(t, { routes });
  await page.evaluate(() => navigator.serviceWorker.ready);
  Object.assign(routes, laterBuild(), { [engine.replace("-", "-next")]: "<p>Not found</p>" });
  await page.reload();
  await page.evaluate(async () => {
    const { installing } = await navigator.serviceWorker.register("sw.js?damaged");
    if (installing) await new Promise((ended) => installing.addEventListener("statechange", ended));
  });
  await reloadOffline(page, server);
  assert.deepEqual(await filesInUse(page), [false, false, false]);
});

test("the site works where the host mislabels the engine and service workers are barred", async (t) => {
  const server = await serveSite(t, { types: { ".bin": "text/plain" } });
  const page = await newPage(t, { serviceWorkers: "block" });
  await page.goto(server.url);
  await showsFigures(page);
});

test("a download of the engine that fails once is tried again", async (t) => {
  const [server, page] = await Promise.all([serveSite(t), newPage(t, { serviceWorkers: "block" })]);
  await page.route("**/*.bin", (route) => route.abort(), { times: 1 });
  await visit(page, server.url);
  await showsFigures(page);
});
