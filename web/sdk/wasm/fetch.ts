import { fail, messageOf, type TailgaugeError } from "../errors";

export async function compileFrom(url: string | URL): Promise<WebAssembly.Module> {
  try {
    // In a private window, a reload in mid-download can fail to write Chromium's cache, and the request with it.
    return await download(url).catch(() => download(url, { cache: "no-store" }));
  } catch (cause) {
    throw notLoaded(url, cause);
  }
}

async function download(url: string | URL, options?: RequestInit): Promise<WebAssembly.Module> {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(`status ${response.status}`);
  // Streaming insists on this type, which some static hosts do not send.
  if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Compiles the module from gzip in base64, the form in which a page or a script carries it. */
export async function compilePacked(base64: string): Promise<WebAssembly.Module> {
  const inflated = new Blob([fromBase64(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(inflated).arrayBuffer());
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function notLoaded(place: string | URL, cause: unknown): TailgaugeError {
  const where = String(place).startsWith("data:") ? "its data URL" : place;
  return fail(
    "internal",
    `The engine could not be loaded from ${where} (${messageOf(cause)}). Check that the file is there, and try again.`,
  );
}
