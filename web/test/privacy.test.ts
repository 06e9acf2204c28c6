// Holds the page to what docs/privacy.md says of it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { fromRoot, readText } from "../../build/files";
import type { Server } from "../../build/server";
import { chooseFiles, newPage, openSite, serveSite } from "./browser";
import { pricesCsv } from "./market";
import { enter, openWith, settled, turnTo } from "./page";
import { loadPrices, saveDesk, setValue, shortPrices, showsValue } from "./saving";
import { exampleFiles, scratchFolder } from "./scratch";
import { assets, singleFile, siteAndPage, visit } from "./site";

/** Runs in the page. Links that lead away from the site, and fields whose text the browser would check or keep. */
function looseEnds(): string[] {
  const links = [...document.links].filter(
    (link) => !/^(#|docs\/|tailgauge\.html$)/.test(link.getAttribute("href") ?? ""),
  );
  const typed = document.querySelectorAll<HTMLInputElement>('textarea, input:is(:not([type]), [type="text"])');
  const fields = [...typed].filter((field) => field.spellcheck || field.autocomplete !== "off");
  return [...links, ...fields].map(({ outerHTML }) => outerHTML);
}

async function useEveryView(page: Page): Promise<void> {
  const files = exampleFiles(300);
  const positions = files["positions.csv"] as string;
  await chooseFiles(page, { "prices.csv": pricesCsv(600, ["Index", "Gold"]), "positions.csv": positions });
  await settled(page);
  for (const view of ["Risk", "Backtest", "Portfolio", "Options", "Model", "Calculator", "Data"]) {
    await page.getByRole("navigation").getByRole("link", { name: view, exact: true }).click();
    await page.locator('[aria-current="page"]', { hasText: view }).waitFor();
    await settled(page);
    assert.deepEqual(await page.evaluate(looseEnds), [], view);
  }
}

/** Runs in the page. Asks for an address in each way that a page has, and names those that the policy lets by. */
async function waysLeftOpen(url: string): Promise<string[]> {
  const add = (tag: string, fields: object) =>
    document.body.appendChild(Object.assign(document.createElement(tag), fields));
  const ways: Record<string, (src: string) => unknown> = {
    script: (src) => add("script", { src }),
    module: (src) => import(src),
    stylesheet: (href) => add("link", { rel: "stylesheet", href }),
    preload: (href) => add("link", { rel: "preload", as: "script", href }),
    prefetch: (href) => add("link", { rel: "prefetch", href }),
    image: (src) => add("img", { src }),
    video: (src) => add("video", { src }),
    frame: (src) => add("iframe", { src }),
    object: (data) => add("object", { data }),
    font: (src) => new FontFace("probe", `url(${src})`).load(),
    form: (action) => (add("form", { action }) as HTMLFormElement).submit(),
    beacon: (src) => navigator.sendBeacon(src),
    socket: (src) => new WebSocket(src.replace("http", "ws")),
    worker: (src) => new Worker(src),
  };
  const open = new Set(Object.keys(ways));
  await new Promise<void>((done) => {
    setTimeout(done, 20_000);
    addEventListener("securitypolicyviolation", ({ blockedURI, effectiveDirective }) => {
      // The report on a frame, an object or a form may leave out the address.
      open.delete(/probe-(\w+)/.exec(blockedURI)?.[1] ?? effectiveDirective.replace(/-.*/, ""));
      if (open.size === 0) done();
    });
    for (const [name, ask] of Object.entries(ways)) {
      (async () => ask(url.replace("probe", `probe-${name}`)))().catch((error) => {
        // A worker from another origin is refused before the policy is consulted.
        if (error.name === "SecurityError" && open.delete(name) && open.size === 0) done();
      });
    }
  });
  return [...open];
}

/** Tries, from the page and from each of its workers, to reach the test's own server. */
async function assertSealed(page: Page, server: Server): Promise<void> {
  const attempt = (url: string) =>
    fetch(url, { mode: "no-cors" }).then(
      () => "sent",
      () => "blocked",
    );
  const [before, probe] = [server.requests.length, `${server.url}probe?secret`];
  assert.ok(page.workers().length > 0);
  for (const place of [page, ...page.workers()]) {
    assert.equal(await (place as Page).evaluate(attempt, probe), "blocked");
  }
  for (const worker of page.workers()) await assert.rejects(worker.evaluate(`importScripts("${probe}")`));
  assert.deepEqual(await page.evaluate(waysLeftOpen, probe), []);
  assert.deepEqual(server.requests.slice(before), []);
}

/** The requests that the page makes from now on, and whatever its policy has to stop. */
function watch(page: Page): string[] {
  const seen: string[] = [];
  page.context().on("request", (request) => /^(blob|data):/.test(request.url()) || seen.push(request.url()));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && seen.push(message.text()));
  return seen;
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
  const cached = await page.evaluate(async () => {
    await navigator.serviceWorker.ready;
    const all = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()));
    return all.flat().map(({ url }) => url);
  });
  assert.deepEqual(new Set(cached), new Set(assets.map((name) => server.url + name)));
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

test("the policy is in force again on a later visit, which the service worker serves", async (t) => {
  const { server, page } = await siteAndPage(t);
  await page.evaluate(() => navigator.serviceWorker.ready);
  await Promise.all([page.waitForEvent("worker"), page.reload()]);
  assert.ok(await page.evaluate(() => navigator.serviceWorker.controller !== null));
  assert.deepEqual(await page.evaluate(waysLeftOpen, `${server.url}probe?secret`), []);
  assert.deepEqual(
    server.requests.filter((line) => line.includes("probe")),
    [],
  );
});

test("the policy leads each page, and what it cannot bind is unused or takes no messages", () => {
  for (const name of ["index.html", "tailgauge.html"]) {
    assert.match(
      readText(`dist/site/${name}`),
      /<head>\s*<meta charset[^>]*>\s*<meta http-equiv="Content-Security-Policy"/,
    );
  }
  assert.doesNotMatch(readText("dist/tailgauge.html"), /RTCPeerConnection|dns-prefetch|preconnect/);
  const worker = readText("dist/site/sw.js");
  const heard = [...worker.matchAll(/scope\.addEventListener\("(\w+)"/g)].map(([, type]) => type);
  assert.deepEqual(heard, ["install", "activate", "fetch"]);
});

/** Every address in the tab's history and in the page's links. */
async function addresses(page: Page): Promise<string> {
  const { entries } = await (await page.context().newCDPSession(page)).send("Page.getNavigationHistory");
  const links = await page.evaluate(() => [...document.links].map(({ href }) => href));
  return [...entries.map(({ url }) => url), ...links].map((url) => url.replace(/^[^#]*/, "")).join(" ");
}

test("no amount gets into the history or a link", async (t) => {
  const page = await openWith(t, { "prices.csv": shortPrices() });
  await setValue(page, -48_731_250);
  await enter(page, "Window", "150");
  await page.waitForURL(/#risk\?window=150$/);
  await turnTo(page, "Model");
  await page.getByText("Threshold and orders").click();
  await enter(page, "Threshold", "0.731");
  await turnTo(page, "Data");
  await page.goBack();
  await page.goBack();
  await page.waitForURL(/#risk/);
  assert.match(await page.locator(".risk-caption").innerText(), /48,731,250/);

  await loadPrices(page, { "yields.csv": shortPrices(["Yield (%)"], 3).replace(/,\d+\./g, ",4.") });
  await enter(page, "DV01", "8731");
  await turnTo(page, "Model");
  assert.doesNotMatch(await addresses(page), /731|value|dv01|threshold/);
});

test("an old link's amount is used, and taken out of the address", async (t) => {
  const page = await openWith(t, { "prices.csv": shortPrices() }, "#risk?value=48731250&window=150");
  await showsValue(page, 48_731_250);
  assert.equal(new URL(page.url()).hash, "#risk?window=150");
  assert.doesNotMatch(await addresses(page), /731/);
});

/** Runs in a page. Reads all that is saved, as any script could. */
async function savedState(): Promise<string> {
  const outcome = <T>(request: IDBRequest<T>) =>
    new Promise<T>((resolve) => request.addEventListener("success", () => resolve(request.result)));
  const database = await outcome(indexedDB.open("tailgauge"));
  return (await outcome(database.transaction("state").objectStore("state").getAll())).join();
}

test("a save leaves an id in the tab, and a database that a neighbouring page can read", async (t) => {
  const { page, server } = await openSite(t);
  const neighbours = [
    [server.url, `${server.url}docs/`],
    [singleFile, pathToFileURL(`${scratchFolder({ "other.html": "<p>Other" })}/other.html`).href],
  ] as const;
  for (const [own, neighbour] of neighbours) {
    await page.goto(own);
    await saveDesk(page);
    assert.match(await page.evaluate(() => Object.entries(sessionStorage).join()), /^tailgauge\.workspace,\d+$/);
    await page.goto(neighbour);
    assert.match(await page.evaluate(savedState), /"value":1000/);
  }
});

test("the command line stores nothing", () => {
  const home = scratchFolder({ "prices.csv": shortPrices() });
  const env = { HOME: home, TMPDIR: home };
  execFileSync(process.execPath, [fromRoot("dist/cli.js"), "risk", "prices.csv"], { cwd: home, env, stdio: "pipe" });
  assert.deepEqual(readdirSync(home), ["prices.csv"]);
});
