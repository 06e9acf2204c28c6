// "#wasm" in the embedded element. Another origin can run our scripts without CORS but cannot fetch our files,
// so the module comes inside a script (build/embed.ts).
import { compileGzip, fromBase64, notLoaded, requireFeatures } from "../sdk/wasm/fetch";
import { ownNonce, ownUrl } from "./own-script";

export async function compileBundled(): Promise<WebAssembly.Module> {
  requireFeatures("DecompressionStream");
  const src = new URL(EMBED.engine, ownUrl).href;
  const script = Object.assign(document.createElement("script"), { src, nonce: ownNonce });
  try {
    const packed = await new Promise<string>((resolve, reject) => {
      script.addEventListener("tailgauge-engine", (event) => resolve((event as CustomEvent<string>).detail));
      script.onload = script.onerror = () => reject(new Error("it is missing, or the page's policy forbids it"));
      document.head.append(script);
    });
    return await compileGzip(fromBase64(packed));
  } catch (cause) {
    // After an update, a cached embed.js names an engine that is gone, and a reload alone would not replace it.
    await fetch(ownUrl, { cache: "reload", mode: "no-cors", credentials: "include" }).catch(() => {});
    throw notLoaded(src, cause);
  } finally {
    script.remove();
  }
}
