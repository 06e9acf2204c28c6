// No failure at start-up leaves the page blank.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { type TestContext, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions } from "playwright-core";
import { fromRoot, readText } from "../../build/files";
import type { ServerOptions } from "../../build/server";
import { newPage, serveSite } from "./browser";
import { scratchFolder } from "./scratch";
import { assetOf, showsFigures } from "./site";

interface Mishap extends Pick<ServerOptions, "routes">, Pick<BrowserContextOptions, "javaScriptEnabled"> {
  /** Runs before the page's own scripts. */
  script?: string;
  url?: string;
}

async function openAfter(t: TestContext, { routes, script = "", url, ...options }: Mishap) {
  const [server, page] = await Promise.all([serveSite(t, { routes }), newPage(t, options)]);
  await page.addInitScript(script);
  await page.goto(url ?? server.url, { waitUntil: "commit" });
  return page;
}

test("a language that is not valid stops neither the figures nor the charts", async (t) => {
  const page = await openAfter(t, {
    script: 'Object.defineProperties(navigator, { language: { value: "C" }, languages: { value: ["en-US@posix"] } })',
  });
  await showsFigures(page);
  await page.locator("canvas").first().waitFor();
});

const [script, styles, engine] = [assetOf(".js"), assetOf(".css"), assetOf(".bin")];

function singleFileCutAt(length: number): string {
  const folder = scratchFolder({ "cut.html": readText("dist/tailgauge.html").slice(0, length) });
  return pathToFileURL(`${folder}/cut.html`).href;
}

const mishaps: [string, Mishap, RegExp][] = [
  ["JavaScript is off", { javaScriptEnabled: false }, /allow JavaScript/],
  ["the script is missing", { routes: { [script]: undefined } }, /could not load .*app-\w+\.js/],
  ["the styles are missing", { routes: { [styles]: undefined } }, /could not load .*app-\w+\.css/],
  ["the engine is missing", { routes: { [engine]: undefined } }, /engine could not be loaded.*status 404/],
  [
    "the engine is cut short",
    { routes: { [engine]: readFileSync(fromRoot("dist/site", engine)).subarray(0, 9000) } },
    /damaged or cut short/,
  ],
  ["there is no WebAssembly", { script: "delete window.WebAssembly" }, /lacks WebAssembly/],
  ["WebAssembly has no SIMD", { script: "WebAssembly.validate = () => false" }, /lacks WebAssembly SIMD/],
  ["the single file ends within its script", { url: singleFileCutAt(200_000) }, /could not start.*cut short/],
  ["the single file ends within its engine", { url: singleFileCutAt(1_000_000) }, /Download or copy the file again/],
];

for (const [what, mishap, message] of mishaps) {
  test(`the page says so if ${what}`, async (t) => {
    await (await openAfter(t, mishap)).getByText(message).first().waitFor();
  });
}

test("the page says so if its script throws, as in a browser that is too old", async (t) => {
  // The error is the point here, so this page is kept apart from those that must throw none.
  const server = await serveSite(t);
  const page = await (await newPage(t)).context().browser()?.newPage();
  assert.ok(page);
  t.after(() => page.close());
  await page.addInitScript("delete Object.fromEntries");
  await page.goto(server.url);
  assert.match(await page.evaluate(() => document.body.textContent), /could not start.*fromEntries is not a function/);
});
