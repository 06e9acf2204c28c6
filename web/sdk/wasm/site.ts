// "#wasm" in the site and the single file, whose page names or holds the module (build/site.ts).
import { keepForOffline } from "../../offline/register";
import { compileFrom, compileGzip, fromBase64, notLoaded, requireFeatures } from "./fetch";

let compiled: WebAssembly.Module | undefined;

export async function compileBundled(): Promise<WebAssembly.Module> {
  requireFeatures("DecompressionStream");
  const named = document.querySelector<HTMLMetaElement>("meta#tailgauge-wasm");
  compiled ??= await (named ? fromSite(named) : fromPage());
  return compiled;
}

async function fromSite({ content, dataset }: HTMLMetaElement): Promise<WebAssembly.Module> {
  const url = new URL(content, document.baseURI).href;
  let bytes = new ArrayBuffer(0);
  const module = await compileFrom(url, async (response) => {
    bytes = await response.arrayBuffer();
    return compileGzip(bytes);
  });
  await keepForOffline(dataset.offline as string, { url, bytes });
  forbidRequests();
  return module;
}

/**
 * A policy can be tightened but never relaxed, and binds the workers that start after it: all of them. Scripts and
 * styles that have loaded stay in force.
 */
function forbidRequests(): void {
  const content = "default-src 'none'; script-src 'wasm-unsafe-eval'; img-src data: blob:; worker-src blob:";
  document.head.append(
    Object.assign(document.createElement("meta"), { httpEquiv: "Content-Security-Policy", content }),
  );
}

/** The module comes last in the single file, so that the opening shows first. */
async function fromPage(): Promise<WebAssembly.Module> {
  if (document.readyState === "loading") await new Promise((parsed) => addEventListener("DOMContentLoaded", parsed));
  try {
    return await compileGzip(fromBase64(document.querySelector("script#tailgauge-wasm")?.textContent ?? ""));
  } catch (cause) {
    throw notLoaded("this file", cause, "Download or copy the file again.");
  }
}
