import type { Source } from "../app/state/workspace";
import { messageOf } from "../sdk/errors";

/** The files that an element names in `src`, then those that it holds. */
export async function sourcesOf(element: Element, signal: AbortSignal): Promise<Source[]> {
  const addresses = element.getAttribute("src")?.split(/\s+/).filter(Boolean) ?? [];
  const blocks = [...element.querySelectorAll<HTMLElement>(':scope > script[type="text/csv"]')];
  const inline = blocks.map((block) => ({
    name: block.dataset.name ?? "data.csv",
    content: unindented(block.textContent),
  }));
  return [...(await Promise.all(addresses.map((address) => fetched(address, signal)))), ...inline];
}

/** Takes off the indentation that all lines share, and no more: a leading tab may be an empty cell. */
function unindented(text: string | null): string {
  const lines = (text ?? "").replace(/^\s*\n|\s+$/g, "").split("\n");
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent)).join("\n");
}

async function fetched(address: string, signal: AbortSignal): Promise<Source> {
  try {
    const response = await fetch(address, { signal });
    if (!response.ok) throw new Error(`status ${response.status}`);
    const { protocol, pathname } = new URL(address, document.baseURI);
    const name = protocol.startsWith("http") && decodeURIComponent(pathname.replace(/.*\//, ""));
    return { name: name || "data.csv", content: new Uint8Array(await response.arrayBuffer()) };
  } catch (cause) {
    throw new Error(
      `${address} could not be loaded (${messageOf(cause)}). ` +
        "It must be on this page’s origin or be served with CORS headers, and the page’s policy must allow it.",
    );
  }
}
