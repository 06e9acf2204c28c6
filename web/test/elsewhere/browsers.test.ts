// The main job, saving and the single file, in Firefox and in Safari's engine.
import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { serveSite } from "../browser";
import { pricesCsv } from "../market";
import { headline, openWith, settled } from "../page";
import { assertLightFirstVisit, singleFile } from "../site";
import { type Driver, startFirefox, startWebKit } from "./drivers";

/** Long enough for a backtest's verdict. */
const prices = pricesCsv(800);
const link = "#risk?value=1000000";
const judged = /(Passed|Failed) its backtest|every model failed/;

/** Waits for an element whose text matches, and gives that text. */
async function textOf(browser: Driver, selector: string, wanted = /(?:)/): Promise<string> {
  for (let tries = 0; tries < 900; tries++) {
    const text = await browser.run((query) => document.querySelector(query)?.textContent ?? null, selector);
    if (text !== null && wanted.test(text)) return text;
    await pause(100);
  }
  const shown = await browser.run(() => document.querySelector(".tailgauge, p")?.textContent);
  throw new Error(`No ${selector} came to match ${wanted}. The page says: ${shown}`);
}

async function click(browser: Driver, selector: string): Promise<void> {
  await textOf(browser, selector);
  await browser.run((query) => document.querySelector<HTMLElement>(query)?.click(), selector);
}

async function choosePrices(browser: Driver): Promise<void> {
  await textOf(browser, "input[type=file]");
  await browser.run((text) => {
    const [input, chosen] = [document.querySelector("input[type=file]") as HTMLInputElement, new DataTransfer()];
    chosen.items.add(new File([text], "prices.csv"));
    input.files = chosen.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  }, prices);
}

/** The headline, once the backtest has chosen its model and the charts are drawn. */
async function verdict(browser: Driver): Promise<string> {
  await textOf(browser, '[data-busy="false"]:has(canvas)', judged);
  return textOf(browser, '[data-testid="headline"]');
}

async function assertSaves(browser: Driver, url: string, expected: string): Promise<void> {
  await click(browser, ".saved-button");
  await click(browser, ".saved-form .primary");
  await textOf(browser, '[data-testid="saved-standing"]', /^Saved$/);
  // Firefox's driver has only a forced reload, which would go round the service worker.
  await browser.visit("about:blank");
  await browser.visit(url);
  assert.equal(await verdict(browser), expected);
}

let inChromium: Promise<string> | undefined;

function chromiumSays(t: TestContext): Promise<string> {
  inChromium ??= openWith(t, { "prices.csv": prices }, link).then(async (page) => {
    await page.getByText(judged).first().waitFor();
    await settled(page);
    return headline(page);
  });
  return inChromium;
}

for (const [name, start] of Object.entries({ Firefox: startFirefox, WebKit: startWebKit })) {
  test(`${name} gives Chromium's figures and saves, on the site and in the single file`, async (t) => {
    const [expected, browser, server] = await Promise.all([chromiumSays(t), start(t), serveSite(t)]);
    await browser.visit(server.url + link);
    await choosePrices(browser);
    assert.equal(await verdict(browser), expected);
    await browser.run(() => navigator.serviceWorker.ready.then(() => null));
    assertLightFirstVisit(t, server);
    await browser.run(() => {
      const script = Object.assign(document.createElement("script"), { src: "probe?secret" });
      return Promise.allSettled([
        fetch(script.src),
        new Promise((failed) => document.head.appendChild(script).addEventListener("error", failed)),
      ]).then(() => null);
    });
    assert.doesNotMatch(server.requests.join(), /probe/);

    // Coming back then tries the offline copy too.
    await server.close();
    await assertSaves(browser, server.url, expected);

    await browser.visit(singleFile + link);
    await choosePrices(browser);
    assert.equal(await verdict(browser), expected);
    await assertSaves(browser, singleFile, expected);
  });
}
