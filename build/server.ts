import { readFile } from "node:fs/promises";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";
import { fingerprint } from "./files";

const contentTypes: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".csv": "text/csv; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".png": "image/png",
  ".svg": "image/svg+xml",
};

export interface ServerOptions {
  /** Default: any free one. */
  port?: number;
  /** The path that the folder appears under, with a slash at each end. */
  base?: string;
  /** Answers that come before the folder's files, by path below the base; undefined means not found. */
  routes?: Record<string, string | Uint8Array | undefined>;
  types?: Record<string, string>;
  /** Default: no-cache, under which a browser asks each time whether its copy still holds. */
  cacheControl?: string;
}

export interface Server {
  url: string;
  /** The method and path of each request so far. */
  requests: string[];
  /** The bytes of all the bodies sent so far. Nothing is compressed. */
  bytesSent(): number;
  close(): Promise<void>;
}

/** Serves a folder on loopback, as a plain static host would: no CORS, no security headers. */
export async function serve(folder: string, options: ServerOptions = {}): Promise<Server> {
  const { port = 0, base = "/", routes = {}, cacheControl = "no-cache" } = options;
  const types = { ...contentTypes, ...options.types };
  const requests: string[] = [];
  let sent = 0;

  async function answer(url: string, knownTag: string | undefined, response: ServerResponse): Promise<void> {
    const path = decodeURIComponent(new URL(url, "http://localhost").pathname).replace(/\/$/, "/index.html");
    const name = path.slice(base.length);
    if (!path.startsWith(base)) throw new Error("outside the base");
    const body = Object.hasOwn(routes, name) ? routes[name] : await readFile(join(folder, normalize(`/${name}`)));
    if (body === undefined) throw new Error("withheld");
    const tag = `"${fingerprint(body)}"`;
    const type = types[extname(name)] ?? "application/octet-stream";
    response.writeHead(tag === knownTag ? 304 : 200, {
      "Content-Type": type,
      "Cache-Control": cacheControl,
      ETag: tag,
    });
    if (tag !== knownTag) sent += Buffer.byteLength(body);
    response.end(body);
  }

  const server = createServer(({ method, url = "/", headers }, response) => {
    requests.push(`${method} ${url}`);
    answer(url, headers["if-none-match"], response).catch(() => response.writeHead(404).end("Not found"));
  });
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`,
    requests,
    bytesSent: () => sent,
    close: () => new Promise((closed) => server.close(() => closed()).closeAllConnections()),
  };
}
