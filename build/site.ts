// Builds dist/site, and dist/tailgauge.html, which is the same page in one file.
import { readFileSync, rmSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type Bundle, bundle } from "./bundle";
import { buildEmbed } from "./embed";
import { fingerprint, fromRoot, readText, sha256, write } from "./files";
import { policyTag, withHead } from "./html";
import { licenses } from "./licenses";
import { buildManual } from "./manual";

const site = "dist/site";

/** The page's template, less the tags that stand for its script and styles. */
const template = readText("web/app/index.html").replace(
  /\s*(<link rel="stylesheet"[^>]*>|<script [^>]*src=[^>]*><\/script>|<!--.*?-->)/gs,
  "",
);

/** Writes a file under a name that changes with its content, so that no cache can mix two builds. */
function asset(name: string, content: string | Uint8Array) {
  const url = name.replace(".", `-${fingerprint(content)}.`);
  write(`${site}/${url}`, content);
  return { url, integrity: `sha256-${sha256(content, "base64")}` };
}

async function buildHosted({ script, styles }: Bundle, wasm: Uint8Array): Promise<void> {
  const [js, css, engine] = [asset("app.js", script), asset("app.css", styles), asset("tailgauge.wasm", wasm)];
  const id = fingerprint([template, js.url, css.url, engine.url].join());
  const policy = policyTag({
    "script-src": "'self' 'wasm-unsafe-eval'",
    "style-src": "'self'",
    "connect-src": "'self'",
    "worker-src": "'self' blob:",
  });
  const page = withHead(template, policy, [
    `<link rel="stylesheet" href="${css.url}">`,
    `<script defer src="${js.url}"></script>`,
    `<link id="tailgauge-wasm" rel="preload" as="fetch" crossorigin fetchpriority="low" href="${engine.url}" data-offline="sw.js?${id}">`,
  ]);
  write(`${site}/index.html`, page);
  const define = { BUILD: JSON.stringify({ id, page, assets: [js, css, engine] }) };
  write(`${site}/sw.js`, (await bundle("web/offline/service-worker.ts", { define, minify: false })).script);
}

function buildSingleFile({ script, styles }: Bundle, packedWasm: string): void {
  // Within a script element, this sequence would change how the closing tag is parsed.
  const inline = script.replaceAll("<!--", "\\x3C!--");
  const policy = policyTag({
    "script-src": `'sha256-${sha256(inline, "base64")}' 'wasm-unsafe-eval'`,
    "style-src": `'sha256-${sha256(styles, "base64")}'`,
    "connect-src": "'none'",
    "worker-src": "blob:",
  });
  const notices = `<!--\n${licenses().replaceAll("--", "-")}-->`;
  const scripts = `${notices}\n<script>${inline}</script>\n<script id="tailgauge-wasm" type="text/plain">${packedWasm}</script>`;
  const body = template.replace("<html", "<html data-single-file").replace("</body>", () => `${scripts}\n</body>`);
  const page = withHead(body, policy, [`<style>${styles}</style>`]);
  write("dist/tailgauge.html", page);
  write(`${site}/tailgauge.html`, page);
}

const app = await bundle("web/app/main.tsx", { conditions: ["tailgauge-site"] });
const wasm = readFileSync(fromRoot("dist/tailgauge.wasm"));
const packedWasm = gzipSync(wasm).toString("base64");

rmSync(fromRoot(site), { recursive: true, force: true });
await buildHosted(app, wasm);
buildSingleFile(app, packedWasm);
await buildEmbed(site, packedWasm);
await buildManual(`${site}/docs`);
write(`${site}/licenses.txt`, licenses());
