// Builds the manual: README.md and docs/*.md as pages of the site, under docs/.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { Marked, Renderer } from "marked";
import { bundle } from "./bundle";
import { filesUnder, fromRoot, readText, write } from "./files";
import { policyTag } from "./html";

interface Chapter {
  source: string;
  url: string;
  title: string;
  /** The README's heading under which it is listed. */
  part: string | undefined;
  markdown: string;
}

const escaped = (text: string) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** The README first, then the pages in the order that its tables list them. */
function chapters(): Chapter[] {
  const readme = readText("README.md");
  const place = (source: string) => readme.lastIndexOf(`(${source})`) >>> 0;
  const pages = filesUnder("docs").flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : []));
  return ["README.md", ...pages.sort((a, b) => place(a) - place(b))].map((source, i) => {
    const markdown = readText(source);
    const title = i === 0 ? "Overview" : (/^# (.*)/m.exec(markdown)?.[1] ?? source).replaceAll("`", "");
    const part = i === 0 ? undefined : [...readme.slice(0, place(source)).matchAll(/^### (.*)/gm)].at(-1)?.[1];
    return { source, markdown, title, part, url: i === 0 ? "index.html" : `${posix.basename(source, ".md")}.html` };
  });
}

/** Where a link leads within the manual; nothing for a file of the checkout that the site lacks. */
function target(href: string, from: string): string | undefined {
  if (/^([a-z]+:|#)/.test(href)) return href;
  const path = posix.join(posix.dirname(from), href);
  if (path.startsWith("README.md")) return path.replace("README.md", "index.html");
  return path.startsWith("docs/") ? path.slice("docs/".length).replace(/\.md(?=#|$)/, ".html") : undefined;
}

/** A block fenced as "html live" is shown, and then run. Headings get the anchors that GitHub gives them. */
function render({ source, markdown }: Chapter): string {
  const seen = new Map<string, number>();
  const marked = new Marked({
    renderer: {
      heading({ tokens, text, depth }) {
        const slug = text
          .toLowerCase()
          .replace(/[^\p{L}\p{N} _-]/gu, "")
          .replaceAll(" ", "-");
        const repeats = seen.get(slug) ?? 0;
        seen.set(slug, repeats + 1);
        return `<h${depth} id="${slug}${repeats ? `-${repeats}` : ""}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        const [url, text] = [target(href, source), this.parser.parseInline(tokens)];
        return url ? `<a href="${escaped(url)}">${text}</a>` : text;
      },
      image: ({ href, text }) => `<img src="${escaped(target(href, source) ?? "")}" alt="${escaped(text)}">`,
      code({ text, lang }) {
        const live =
          lang === "html live"
            ? `<div class="live" tabindex="0">${text.replace(/<script\b[^>]*src=.*?<\/script>/gs, "")}</div>`
            : "";
        return `<pre tabindex="0"><code>${escaped(text)}</code></pre>${live}\n`;
      },
      table(token) {
        return `<div class="scroll" tabindex="0">${Renderer.prototype.table.call(this, token)}</div>`;
      },
    },
  });
  return marked.parse(markdown, { async: false });
}

const policy = policyTag({
  "script-src": "'self' 'wasm-unsafe-eval'",
  "style-src": "'self'",
  "img-src": "'self' data: blob:",
  "connect-src": "'self'",
  "worker-src": "blob:",
});

function page(chapter: Chapter, all: Chapter[]): string {
  const body = render(chapter);
  const link = ({ url, title }: Chapter) =>
    `<li><a href="${url}"${url === chapter.url ? ' aria-current="page"' : ""}>${escaped(title)}</a></li>`;
  const contents = [...new Set(all.map(({ part }) => part))].map((part) => {
    const links = all.filter((other) => other.part === part).map(link);
    return `${part ? `<h2 class="part">${escaped(part)}</h2>` : ""}<ul>${links.join("")}</ul>`;
  });
  return `<!doctype html>
<html lang="en" class="tailgauge">
<head>
<meta charset="utf-8">
${policy}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(chapter.title)} · Tailgauge manual</title>
${/<link rel="icon"[^>]*>/.exec(readText("web/app/index.html"))?.[0] ?? ""}
<link rel="stylesheet" href="manual.css">
${body.includes('<div class="live"') ? '<script defer src="../embed.js"></script>' : ""}
</head>
<body>
<header><a href="index.html"><strong>Tailgauge</strong> manual</a><a href="#contents">Contents</a><a href="../">Open the calculator</a></header>
<main>${body}</main>
<nav id="contents" aria-label="Contents"><div>${contents.join("")}</div></nav>
</body>
</html>
`;
}

export async function buildManual(folder: string): Promise<void> {
  const all = chapters();
  for (const chapter of all) write(`${folder}/${chapter.url}`, page(chapter, all));
  for (const name of filesUnder("docs").filter((file) => !file.endsWith(".md"))) {
    write(`${folder}/${name}`, readFileSync(fromRoot("docs", name)));
  }
  write(`${folder}/manual.css`, (await bundle("build/manual.css")).styles);
}
