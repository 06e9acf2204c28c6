const patienceMs = 2000;

/**
 * Has the service worker copy the site, and waits a moment for that, so that the requests are over before the
 * engine is ready. Where service workers are barred, the page works on without one.
 */
export async function keepForOffline(script: string): Promise<void> {
  const late = new Promise((resolve) => setTimeout(resolve, patienceMs));
  await Promise.race([install(script).catch(() => {}), late]);
}

async function install(script: string): Promise<void> {
  const { installing } = await navigator.serviceWorker.register(script);
  if (installing) await new Promise((settled) => installing.addEventListener("statechange", settled));
}
