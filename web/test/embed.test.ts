// The element in pages of a second origin. Neither server sends CORS headers.
import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import type { Frame, Page } from "playwright-core";
import { readText } from "../../build/files";
import { serve } from "../../build/server";
import { accessibilityFaults, newPage, serveSite } from "./browser";
import { headline, openWith } from "./page";
import { shortPrices } from "./saving";
import { exampleFiles, scratchFolder } from "./scratch";

interface Heard {
  id: string;
  type: string;
  view?: string;
  message?: string;
  headline?: { model: string; var: number; varAmount: number };
  result?: { rows: { confidence: number; var: number }[] };
}

declare const heard: Heard[];

const documentedPolicy = /^Content-Security-Policy: (.*)/m.exec(readText("docs/embedding.md"))?.[1] as string;

const files = {
  "prices.csv": shortPrices(),
  "long.csv": exampleFiles(600)["prices.csv"] as string,
  "portfolio.csv": shortPrices(["Stocks", "Bonds"]),
  "positions.csv": exampleFiles(1)["positions.csv"] as string,
  "host.css":
    "* { color: red !important; font: 40px cursive !important } .panel { display: none } #gap { height: 3000px }",
};

/** Serves a host page under the policy that the manual gives. */
async function host(t: TestContext, body: string, entry = "") {
  const site = await serveSite(t);
  const policy = documentedPolicy.replace("https://risk.example.com", new URL(site.url).origin);
  const pages = {
    "index.html": `<!doctype html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">
      <link rel="stylesheet" href="host.css"><script src="${site.url}embed.js"></script><p class="note">Host</p>${body}`,
    "framed.html": `<iframe src="index.html"></iframe><iframe sandbox="allow-scripts" src="index.html"></iframe>`,
  };
  const server = await serve(scratchFolder({ ...files, ...pages }));
  t.after(() => server.close());
  const page = await newPage(t, { serviceWorkers: "allow" });
  const violations: string[] = [];
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && violations.push(message.text()));
  t.after(() => assert.deepEqual(violations, []));
  await page.addInitScript(() => {
    Object.assign(window, { heard: [] });
    for (const type of ["result", "failure"]) {
      addEventListener(type, (event) =>
        heard.push({ id: (event.target as Element).id, type, ...(event as CustomEvent).detail }),
      );
    }
  });
  await page.goto(server.url + entry);
  return { page, engineLoads: () => site.requests.filter((line) => line.includes("embed-engine")).length };
}

/** The next event of an element, which is first brought into view. */
async function next(place: Page | Frame, id: string): Promise<Heard> {
  await place.locator(`#${id}`).scrollIntoViewIfNeeded();
  return place.evaluate(async (wanted) => {
    for (let tries = 0; tries < 1200; tries++) {
      const at = heard.findIndex((event) => event.id === wanted);
      if (at >= 0) return heard.splice(at, 1)[0] as Heard;
      await new Promise((later) => setTimeout(later, 50));
    }
    throw new Error(`No event came from #${wanted}.`);
  }, id);
}

const element = (id: string, attributes: string, inside = "") =>
  `<tailgauge-calculator id="${id}" ${attributes}>${inside}</tailgauge-calculator>`;

const inline = `<script type="text/csv" data-name="prices.csv">\n${shortPrices().replace(/^/gm, "    ")}\n  </script>`;

test("an element waits to be seen, gives the site's figures, and neither takes nor gives styles", async (t) => {
  const { page, engineLoads } = await host(
    t,
    `<div id="gap"></div>${element("a", 'src="prices.csv" value="1000000" theme="dark"')}`,
  );
  await page.waitForTimeout(500);
  assert.deepEqual([engineLoads(), page.workers().length], [0, 0]);

  const event = await next(page, "a");
  const site = await openWith(t, { "prices.csv": files["prices.csv"] }, "#risk?value=1000000");
  assert.equal(await headline(page), await headline(site));
  assert.ok(
    (await headline(page)).includes(`(${Math.round(Number(event.headline?.varAmount)).toLocaleString("en-US")})`),
  );

  const look = (selector: string) =>
    page
      .locator(selector)
      .first()
      .evaluate((node) => getComputedStyle(node).color);
  assert.equal(await look("#a .headline"), "rgb(232, 235, 240)");
  assert.equal(await look("body > .note"), "rgb(255, 0, 0)");
  const kept = async () => [
    document.styleSheets.length + document.adoptedStyleSheets.length,
    await indexedDB.databases(),
    await caches.keys(),
    await navigator.serviceWorker.getRegistrations(),
    localStorage.length + sessionStorage.length,
    document.cookie + location.hash,
  ];
  assert.deepEqual(await page.evaluate(kept), [1, [], [], [], 0, ""]);
});

test("there is an element for each view, and they share one engine", async (t) => {
  const views = {
    risk: 'src="prices.csv" controls',
    backtest: 'src="long.csv" models="normal historical"',
    portfolio: 'src="portfolio.csv" weights="Stocks=0.6, Bonds=0.4"',
    options: 'src="prices.csv positions.csv" rate="0.03"',
    model: 'src="prices.csv" model="student-t"',
    calculator: `params='{"type": "normal"}'`,
    data: 'src="prices.csv"',
  };
  const body = Object.entries(views).map(([view, rest]) => element(view, `view="${view}" ${rest}`));
  const { page, engineLoads } = await host(t, body.join(""));
  for (const view of Object.keys(views)) {
    const event = await next(page, view);
    assert.deepEqual([event.type, event.view, event.message], ["result", view, undefined]);
    if (view !== "calculator") continue;
    const row = event.result?.rows.find(({ confidence }) => confidence === 0.99);
    assert.ok(Math.abs(Number(row?.var) - 2.326348) < 1e-6);
  }
  assert.equal(engineLoads(), 1);
  assert.equal(await page.locator(".settings").count(), 1);
  assert.equal(await page.locator("#portfolio").getByLabel("Weight, row 1").inputValue(), "60");
});

test("inline data equals a file, and attributes can change", async (t) => {
  const { page } = await host(t, element("file", 'src="prices.csv"') + element("inline", "", inline));
  const [file, first] = [await next(page, "file"), await next(page, "inline")];
  assert.deepEqual(first.headline, file.headline);

  const set = (name: string, value: string) =>
    page.locator("#inline").evaluate((node, pair) => node.setAttribute(...pair), [name, value] as [string, string]);
  await set("confidence", "0.95");
  assert.ok(Number((await next(page, "inline")).headline?.var) < Number(first.headline?.var));
  await set("view", "model");
  assert.equal((await next(page, "inline")).view, "model");
  await page.locator("#inline").evaluate((node) => document.body.prepend(node));
  assert.equal((await next(page, "inline")).view, "model");
});

test("a mistake is shown in place of figures, and sent as an event", async (t) => {
  const mistakes: [string, RegExp][] = [
    ['view="riks"', /one of risk, backtest/],
    ['src="missing.csv"', /missing\.csv could not be loaded \(status 404\)/],
    ['src="prices.csv" confidence="99%"', /confidence="99%" cannot be used/],
    ['src="prices.csv" model="student"', /no model "student".*student-t/],
    ['src="portfolio.csv" weights="Stocks 0.6"', /weights=/],
    ['src="prices.csv" series="Nowhere"', /Nowhere/],
    ['src="host.css"', /host\.css/],
  ];
  const { page } = await host(t, mistakes.map(([attributes], i) => element(`e${i}`, attributes)).join(""));
  for (const [i, [, message]] of mistakes.entries()) {
    const event = await next(page, `e${i}`);
    assert.equal(event.type, "failure");
    assert.match(event.message ?? "", message);
    assert.match(await page.locator(`#e${i} .notice`).first().innerText(), message);
  }
  assert.equal(await page.getByTestId("headline").count(), 0);
});

test("text that a misplaced end tag leaves inside an element is shown after it", async (t) => {
  // The first two are as Pandoc 2.17 writes an element with inline data.
  const open = (id: string) => `<tailgauge-calculator id="${id}">\n${inline}\n<p></tailgauge-calculator></p>`;
  const selfClosed = '<tailgauge-calculator id="c" view="calculator" />';
  const { page } = await host(t, `${open("a")}<p>One</p>${open("b")}<p>Two</p>${selfClosed}<h2>Three</h2><p>Four</p>`);
  for (const id of ["a", "b", "c"]) assert.equal((await next(page, id)).type, "result");
  const shown = await page.locator("body > :not(tailgauge-calculator, :empty)").allInnerTexts();
  assert.deepEqual(shown, ["Host", "One", "Two", "Three", "Four"]);
});

test("as a module, the script finds the engine beside itself", async (t) => {
  const index = `<script type="module" src="../embed.js"></script>${element("a", "", inline)}`;
  const [site, page] = await Promise.all([serveSite(t, { routes: { "notes/index.html": index } }), newPage(t)]);
  await page.goto(`${site.url}notes/`);
  assert.match(await headline(page), /\d%/);
});

test("in a browser that cannot run it, the element says so", async (t) => {
  const index = `<script src="embed.js"></script>${element("a", "")}`;
  const [site, page] = await Promise.all([serveSite(t, { routes: { "index.html": index } }), newPage(t)]);
  await page.addInitScript("delete CSSStyleSheet.prototype.replaceSync");
  await page.goto(site.url);
  assert.match(await page.locator("#a").evaluate((node) => node.shadowRoot?.textContent ?? ""), /could not start/);
});

test("it works in an iframe, sandboxed or not", async (t) => {
  const { page } = await host(t, element("a", "", inline), "framed.html");
  const frames = page.mainFrame().childFrames();
  assert.equal(frames.length, 2);
  for (const frame of frames) assert.ok(Number((await next(frame, "a")).headline?.var) > 0);
});

test("the manual's live examples run", async (t) => {
  const [site, page] = await Promise.all([serveSite(t), newPage(t)]);
  for (const name of ["embedding", "papers"]) {
    await page.goto(`${site.url}docs/${name}.html`);
    const examples = await page.locator("tailgauge-calculator").all();
    assert.ok(examples.length >= 3);
    for (const example of examples) {
      await example.scrollIntoViewIfNeeded();
      await example.locator("canvas, table").first().waitFor();
      await example.locator('[data-busy="false"]').waitFor();
    }
    assert.equal(await page.locator(".notice.tone-bad").count(), 0);
    assert.deepEqual(await accessibilityFaults(page), []);
  }
});
