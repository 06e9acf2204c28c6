// "#wasm" in the embedded element. Another origin can run our scripts without CORS but cannot fetch our files,
// so the module comes inside a script (build/embed.ts).
import { compilePacked, notLoaded } from "../sdk/wasm/fetch";

const own = document.currentScript as HTMLScriptElement | null;

export async function compileBundled(): Promise<WebAssembly.Module> {
  const src = new URL(EMBED.engine, own?.src || document.baseURI).href;
  const script = Object.assign(document.createElement("script"), { src, nonce: own?.nonce ?? "" });
  try {
    const packed = await new Promise<string>((resolve, reject) => {
      script.addEventListener("tailgauge-engine", (event) => resolve((event as CustomEvent<string>).detail));
      script.onload = script.onerror = () => reject(new Error("it is missing, or the page's policy forbids it"));
      document.head.append(script);
    });
    return await compilePacked(packed);
  } catch (cause) {
    throw notLoaded(src, cause);
  } finally {
    script.remove();
  }
}
