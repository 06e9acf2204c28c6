import { fail, messageOf, type TailgaugeError } from "../errors";

/** Downloads the module in some form, and has `compile` make it ready. */
export async function compileFrom(url: string | URL, compile = compilePlain): Promise<WebAssembly.Module> {
  async function download(options?: RequestInit) {
    const response = await fetch(url, options);
    if (!response.ok) throw new Error(`status ${response.status}`);
    return compile(response);
  }
  try {
    // In a private window, a reload in mid-download can fail to write Chromium's cache, and the request with it.
    return await download().catch(() => download({ cache: "no-store" }));
  } catch (cause) {
    throw notLoaded(url, cause);
  }
}

async function compilePlain(response: Response): Promise<WebAssembly.Module> {
  // Streaming insists on this type, which some static hosts do not send.
  if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Compiles the module from gzip, which is small whether or not a host compresses what it sends. */
export async function compileGzip(packed: BufferSource): Promise<WebAssembly.Module> {
  const inflated = new Response(packed).body?.pipeThrough(new DecompressionStream("gzip"));
  const bytes = await new Response(inflated).arrayBuffer().catch(() => {
    throw new Error("it is damaged or cut short");
  });
  return WebAssembly.compile(bytes);
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Says what is missing where a browser cannot run the engine at all. */
export function requireFeatures(...names: string[]): void {
  const missing = names.filter((name) => !Reflect.get(globalThis, name));
  if (missing.length === 0) return;
  throw fail(
    "internal",
    `This browser lacks ${missing.join(" and ")}, which Tailgauge needs. ` +
      "Update it, or exempt this site from any lockdown or enhanced security mode.",
  );
}

const usualRemedy = "Check that the file is there, and try again. If the site has just been updated, reload the page.";

export function notLoaded(place: string | URL, cause: unknown, remedy = usualRemedy): TailgaugeError {
  const where = String(place).startsWith("data:") ? "its data URL" : place;
  return fail("internal", `The engine could not be loaded from ${where} (${messageOf(cause)}). ${remedy}`);
}
