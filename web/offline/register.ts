import { handoverCache } from "./caches";

const patienceMs = 2000;

interface Download {
  url: string;
  bytes: ArrayBuffer;
}

/**
 * Has the service worker copy the site, and waits a moment for that, so that the requests are over before the
 * engine is ready. Where service workers are barred, the page works on without one.
 */
export async function keepForOffline(script: string, engine: Download): Promise<void> {
  if (!("serviceWorker" in navigator)) return;
  const cacheName = handoverCache(new URL(".", engine.url).href);
  // This is not hurried: the page may register only until it tightens its policy.
  await handOver(cacheName, engine).catch(() => {});
  const installed = install(script).finally(() => caches.delete(cacheName));
  await Promise.race([installed.catch(() => {}), new Promise((late) => setTimeout(late, patienceMs))]);
}

async function handOver(cacheName: string, { url, bytes }: Download): Promise<void> {
  if (!(await caches.match(url))) await (await caches.open(cacheName)).put(url, new Response(bytes));
}

async function install(script: string): Promise<void> {
  const { installing } = await navigator.serviceWorker.register(script);
  if (installing) await new Promise((settled) => installing.addEventListener("statechange", settled));
}
