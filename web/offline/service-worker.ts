// Keeps the page for use offline. It sees no user data, and asks only for the files listed here.
import { buildCachePrefix } from "./caches";

/** Filled in by build/site.ts. */
declare const BUILD: { id: string; page: string; assets: { url: string; integrity: string }[] };

interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const scope = globalThis as unknown as {
  registration: ServiceWorkerRegistration;
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const home = scope.registration.scope;
const cachePrefix = buildCachePrefix(home);
const cacheName = cachePrefix + BUILD.id;
const networkPatienceMs = 3000;

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(dropOldBuilds()));
scope.addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  const address = url.replace(/[?#].*/, "");
  if (method !== "GET") return;
  if (address === home || address === `${home}index.html`) event.respondWith(newestPage(event.request));
  else if (isAsset(address)) event.respondWith(asset(address));
});

/** Of this build or of any other. */
const isAsset = (url: string) =>
  url.startsWith(home) && /^(app|tailgauge)-\w+\.(js|css|bin|wasm)$/.test(url.slice(home.length));

/** All or nothing: a file that is missing or altered leaves the build before in charge. */
async function install(): Promise<void> {
  const files = await Promise.all(BUILD.assets.map(obtain));
  const cache = await caches.open(cacheName);
  await Promise.all(files.map(({ url, response }) => cache.put(url, response)));
  await scope.skipWaiting();
}

/** A copy that is here already comes from the page, or from a build that has the same file. */
async function obtain({ url, integrity }: (typeof BUILD.assets)[number]) {
  const response =
    (await caches.match(url, { ignoreVary: true })) ?? (await fetch(url, { integrity, cache: "force-cache" }));
  if (!response.ok) throw new Error(`${url}: status ${response.status}`);
  return { url, response };
}

/** The build before stays: for a while after an update, a cache on the way to the host may still give its page. */
async function dropOldBuilds(): Promise<void> {
  const oldestFirst = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all(oldestFirst.slice(0, -1).map((name) => caches.delete(name)));
}

/** Each page names its script and engine by their hashes, so whichever page answers, the two are of one build. */
async function newestPage(request: Request): Promise<Response> {
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, networkPatienceMs));
  const response = await Promise.race([fetch(request, { cache: "no-cache" }).catch(() => undefined), late]);
  if (response && response.status < 500) return response;
  return new Response(BUILD.page, { headers: { "Content-Type": "text/html; charset=utf-8" } });
}

async function asset(url: string): Promise<Response> {
  return (await caches.match(url, { ignoreVary: true })) ?? fetch(url);
}
