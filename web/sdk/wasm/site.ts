// "#wasm" in the site and the single file, whose page names or holds the module (build/site.ts).
import { keepForOffline } from "../../offline/register";
import { compileFrom, compilePacked } from "./fetch";

let compiled: WebAssembly.Module | undefined;

export async function compileBundled(): Promise<WebAssembly.Module> {
  const link = document.querySelector<HTMLLinkElement>("link#tailgauge-wasm");
  compiled ??= await (link ? fromSite(link) : fromPage());
  return compiled;
}

async function fromSite(link: HTMLLinkElement): Promise<WebAssembly.Module> {
  const module = await compileFrom(link.href);
  await keepForOffline(link.dataset.offline as string);
  forbidConnections();
  return module;
}

/** A policy can be tightened but never relaxed, and binds the workers that start after it: all of them. */
function forbidConnections(): void {
  const policy = { httpEquiv: "Content-Security-Policy", content: "connect-src 'none'; worker-src blob:" };
  document.head.append(Object.assign(document.createElement("meta"), policy));
}

/** The module comes last in the single file, so that the opening shows first. */
async function fromPage(): Promise<WebAssembly.Module> {
  if (document.readyState === "loading") await new Promise((parsed) => addEventListener("DOMContentLoaded", parsed));
  return compilePacked(document.querySelector("script#tailgauge-wasm")?.textContent ?? "");
}
