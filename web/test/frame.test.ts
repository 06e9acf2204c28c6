import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { accessibilityFaults, chooseFiles, newPage, openSite, serveSite } from "./browser";
import { pricesCsv } from "./market";
import { enter, headline, openWith, press, settled, turnTo } from "./page";

const views = ["Risk", "Backtest", "Portfolio", "Options", "Model", "Calculator", "Data"];
const presentView = (page: Page) => page.locator("[aria-current=page]").textContent();

/** Sends the page a drop of a file, or a paste of text. */
async function transfer(page: Page, kind: "drop" | "paste", text: string) {
  await page.getByText("Drop price files here").evaluate(
    (target, [kind, text]) => {
      const data = new DataTransfer();
      const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
      if (kind === "drop") data.items.add(new File([text], "dropped.csv"));
      else data.setData("text/plain", text);
      target.dispatchEvent(kind === "drop" ? new DragEvent(kind, init) : new ClipboardEvent(kind, init));
    },
    [kind, text] as const,
  );
}

test("the opening takes a drop before the engine has arrived, and a paste gives the same answer", async (t) => {
  const [server, page] = await Promise.all([serveSite(t), newPage(t, { serviceWorkers: "block" })]);
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route(/\.bin$/, (route) => held.then(() => route.continue()));
  await page.goto(server.url);
  await transfer(page, "drop", pricesCsv(200));
  await page.getByText("Reading dropped.csv").waitFor();
  release();
  const dropped = await headline(page);

  await page.reload();
  await transfer(page, "paste", pricesCsv(200).replaceAll(",", "\t"));
  assert.equal(await headline(page), dropped);
});

test("several files make a portfolio, a wide file offers its series, and a replacement can be undone", async (t) => {
  const page = await openWith(t, { "a.csv": pricesCsv(200, ["A"], 1), "b.csv": pricesCsv(200, ["B"], 2) });
  await page.getByRole("heading", { name: "Portfolio of 2 holdings" }).waitFor();
  const ofPortfolio = await headline(page);

  await chooseFiles(page, { "wide.csv": pricesCsv(200, ["C", "D", "E"], 3) });
  await page.getByText("There are 3 series: this is C.").waitFor();
  await page.getByRole("combobox", { name: "Position" }).selectOption({ label: "E" });
  await page.getByRole("heading", { name: "E", exact: true }).waitFor();
  await press(page, "Undo");
  assert.equal(await headline(page), ofPortfolio);

  await chooseFiles(page, { "c.csv": pricesCsv(200, ["C"], 3) });
  await press(page, "Keep both, joined by date");
  await page.getByRole("heading", { name: "Portfolio of 3 holdings" }).waitFor();
});

test("weights, a book and forecasts each go to their view, and the page asks what a file leaves open", async (t) => {
  const page = await openWith(t, {
    "held.csv": "Portfolio,Ticker,Weight\nCore,A,0.5\nCore,B,0.5\nTilt,A,0.2\nTilt,B,0.8\n",
  });
  await press(page, "Tilt");
  await page.getByText("Now open the price history of A and B.").waitFor();
  await chooseFiles(page, { "prices.csv": pricesCsv(200, ["A", "B", "C"]) });
  await settled(page);
  assert.equal(await presentView(page), "Portfolio");
  await turnTo(page, "Risk");
  await page.getByText("Reproduce these figures").click();
  await page.getByText('weights: {"A":0.2,"B":0.8}').waitFor();

  await chooseFiles(page, { "book.csv": "Underlying,Type,Quantity,Strike,Expiry,Vol\nA,put,-10,95,2025-06-20,0.2\n" });
  await settled(page);
  assert.equal(await presentView(page), "Options");

  const forecasts = pricesCsv(300)
    .replace("Index", "PnL,VaR")
    .replace(/,\d+\.?(\d?)\d*$/gm, ",-$1.5,9");
  await chooseFiles(page, { "vendor.csv": forecasts });
  await settled(page);
  assert.equal(await presentView(page), "Backtest");
});

test("a file that cannot be read leaves the data and figures as they were", async (t) => {
  const page = await openWith(t, { "prices.csv": pricesCsv(200) });
  const before = await headline(page);
  await chooseFiles(page, { "report.pdf": "%PDF-1.7\n1 0 obj\n" });
  await page.getByRole("alert").getByText(/PDF/).waitFor();
  assert.equal(await headline(page), before);
});

test("a sample is labelled as simulated, and leaves nothing behind on the user's own data", async (t) => {
  const { page } = await openSite(t);
  await page.getByRole("button", { name: /^An index/ }).click();
  assert.match(await headline(page), /% \([\d,]+\)/);
  await page.getByText("Simulated data", { exact: true }).waitFor();
  await chooseFiles(page, { "prices.csv": pricesCsv(200) });
  await settled(page);
  assert.doesNotMatch(await headline(page), /\(/);
  assert.equal(await page.getByText(/simulated data/i).count(), 0);
});

test("the URL keeps the view and settings but no data, and Back returns to the last view", async (t) => {
  const files = { "secret.csv": pricesCsv(200, ["Hidden", "Other"]) };
  const page = await openWith(t, files);
  await page.getByRole("radio", { name: "97.5%" }).check();
  await enter(page, "Window", "150");
  await page.waitForURL(/#risk\?confidence=0.975&window=150$/);
  const before = await headline(page);
  await turnTo(page, "Data");
  await page.waitForURL(/#data\?confidence=0.975&window=150$/);
  await page.goBack();
  await page.reload();
  await chooseFiles(page, files);
  assert.equal(await headline(page), before);
});

test("names that look like markup or formulas stay text in every view and export", async (t) => {
  const names = ["<img src=x onerror=alert(1)>", "=1+1", "__proto__"];
  const page = await openWith(t, { "<b>bold.csv": pricesCsv(200, names) });
  await page.getByRole("heading", { name: names[0] }).waitFor();
  for (const view of [...views, "Risk"]) {
    await turnTo(page, view);
    assert.equal(await page.locator("img, b").count(), 0, view);
    assert.deepEqual(await page.getByRole("alert").allTextContents(), [], view);
  }
  await page.getByRole("heading", { name: "Portfolio of 3 holdings" }).waitFor();
  await turnTo(page, "Portfolio");
  await page.getByRole("button", { name: /^Copy/ }).first().click();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(copied, /^'=1\+1\t/m);
});

test("the keyboard alone opens a sample, changes a setting, explains a term and reaches every control", async (t) => {
  const { page } = await openSite(t);
  const focused = (text: RegExp) => page.locator(":focus", { hasText: text }).count();
  for (let presses = 0; !(await focused(/^An index/)); presses++) {
    assert.ok(presses < 25, "Tab never reached the sample");
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  await settled(page);
  await page.getByRole("radio", { name: "99%" }).press("ArrowLeft");
  await settled(page);
  assert.match(await headline(page), /^On 1 day in 40/);

  await page.getByRole("button", { name: "Horizon", exact: true }).focus();
  await page.locator(".tip", { hasText: "periods ahead" }).waitFor();
  await page.keyboard.press("Escape");
  await page.locator(".tip").waitFor({ state: "detached" });

  const controls = page.locator(":is(a, button, select, summary, input:not([type=radio]), .chart):visible");
  await page.evaluate(() =>
    addEventListener("focusin", ({ target }) => Object.assign(target ?? {}, { reached: true })),
  );
  await controls.first().focus();
  for (let presses = (await controls.count()) + 10; presses > 0; presses--) await page.keyboard.press("Tab");
  assert.deepEqual(
    await controls.evaluateAll((all) => all.filter((c) => !("reached" in c)).map((c) => c.outerHTML)),
    [],
  );
});

test("the opening and every view pass axe-core in both themes, and fit 360 px", async (t) => {
  const { page } = await openSite(t);
  const check = async (name: string) => {
    for (const [width, colorScheme] of [
      [360, "dark"],
      [1440, "light"],
    ] as const) {
      await page.setViewportSize({ width, height: 900 });
      await page.emulateMedia({ colorScheme });
      await settled(page);
      assert.deepEqual(await accessibilityFaults(page), [], `${name} at ${width} px`);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, `${name} scrolls sideways`);
    }
  };
  await check("the opening");
  await press(page, /^An option book/);
  await check("the option book");
  await chooseFiles(page, { "prices.csv": pricesCsv(520, ["A_fund_with_a_very_long_name_and_no_spaces_in_it", "B"]) });
  await settled(page);
  for (const fold of await page.locator(".settings summary").all()) await fold.click();
  for (const view of views) {
    await turnTo(page, view);
    await check(view);
  }
});
