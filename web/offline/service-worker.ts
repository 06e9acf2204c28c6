// Keeps one build of the page for use offline. It sees no user data, and asks only for the files listed here.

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
/** Several copies of the site may share an origin, and so its caches. */
const cachePrefix = `tailgauge ${home} `;
const cacheName = cachePrefix + BUILD.id;
const assetUrls = BUILD.assets.map(({ url }) => new URL(url, home).href);
const networkPatienceMs = 3000;

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(dropOtherBuilds()));
scope.addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  const address = url.replace(/[?#].*/, "");
  if (method !== "GET") return;
  if (address === home || address === `${home}index.html`) event.respondWith(newestPage(event.request));
  else if (assetUrls.includes(address)) event.respondWith(asset(address));
});

/** All or nothing: a file that is missing or altered leaves the build before in charge. */
async function install(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(BUILD.assets.map(({ url, integrity }) => new Request(url, { integrity, cache: "force-cache" })));
  await scope.skipWaiting();
}

async function dropOtherBuilds(): Promise<void> {
  const stale = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all(stale.map((name) => caches.delete(name)));
}

/** Each page names its script and wasm by their hashes, so whichever page answers, the two are of one build. */
async function newestPage(request: Request): Promise<Response> {
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, networkPatienceMs));
  const response = await Promise.race([fetch(request).catch(() => undefined), late]);
  if (response && response.status < 500) return response;
  return new Response(BUILD.page, { headers: { "Content-Type": "text/html; charset=utf-8" } });
}

async function asset(url: string): Promise<Response> {
  return (await caches.match(url, { cacheName, ignoreVary: true })) ?? fetch(url);
}

export {};
