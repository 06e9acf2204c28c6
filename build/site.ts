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

const hashSource = (inline: string) => `'sha256-${sha256(inline, "base64")}'`;

const startUp = (await bundle("web/app/start-up.ts", { target: "es2015" })).script.trim();

async function buildHosted({ script, styles }: Bundle, packed: Uint8Array): Promise<void> {
  // Not .gz, which some hosts have the browser unpack and others do not.
  const [js, css, engine] = [asset("app.js", script), asset("app.css", styles), asset("tailgauge.bin", packed)];
  const id = fingerprint([template, startUp, js.url, css.url, engine.url].join());
  const policy = policyTag({
    "script-src": `'self' ${hashSource(startUp)} 'wasm-unsafe-eval'`,
    "style-src": "'self'",
    "connect-src": "'self'",
    "worker-src": "'self' blob:",
  });
  const page = withHead(template, policy, [
    `<script>${startUp}</script>`,
    `<link rel="stylesheet" href="${css.url}">`,
    `<script defer src="${js.url}"></script>`,
    `<meta id="tailgauge-wasm" name="tailgauge-wasm" content="${engine.url}" data-offline="sw.js?${id}">`,
  ]);
  write(`${site}/index.html`, page);
  const define = { BUILD: JSON.stringify({ id, page, assets: [js, css, engine] }) };
  write(`${site}/sw.js`, (await bundle("web/offline/service-worker.ts", { define, minify: false })).script);
}

function buildSingleFile({ script, styles }: Bundle, packedWasm: string): void {
  // Within a script element, this sequence would change how the closing tag is parsed.
  const inline = script.replaceAll("<!--", "\\x3C!--");
  const policy = policyTag({
    "script-src": `${hashSource(startUp)} ${hashSource(inline)} 'wasm-unsafe-eval'`,
    "style-src": hashSource(styles),
    "connect-src": "'none'",
    "worker-src": "blob:",
  });
  const notices = `<!--\n${licenses().replaceAll("--", "-")}-->`;
  const scripts = `${notices}\n<script>${inline}</script>\n<script id="tailgauge-wasm" type="text/plain">${packedWasm}</script>`;
  const body = template.replace("<html", "<html data-single-file").replace("</body>", () => `${scripts}\n</body>`);
  const page = withHead(body, policy, [`<script>${startUp}</script>`, `<style>${styles}</style>`]);
  write("dist/tailgauge.html", page);
  write(`${site}/tailgauge.html`, page);
}

const app = await bundle("web/app/main.tsx", { conditions: ["tailgauge-site"] });
const packed = gzipSync(readFileSync(fromRoot("dist/tailgauge.wasm")), { level: 9 });
const packedWasm = packed.toString("base64");

rmSync(fromRoot(site), { recursive: true, force: true });
await buildHosted(app, packed);
buildSingleFile(app, packedWasm);
await buildEmbed(site, packedWasm);
await buildManual(`${site}/docs`);
write(`${site}/licenses.txt`, licenses());
