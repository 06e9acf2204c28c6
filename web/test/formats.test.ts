// Every format that has been released still opens, and what cannot be opened is left alone.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { readText } from "../../build/files";
import { format, fromFile, toFile } from "../app/saved/format";
import { chooseFiles, openSite } from "./browser";
import { headline, settled } from "./page";
import { button, downloaded, loadPrices, openDialog, plant, saveAs, saveDesk, showsValue } from "./saving";

const fileOf = (version: number | string) => readText(`web/test/fixtures/format-${version}.tailgauge`);
const databaseOf = (version: number) => readText(`web/test/fixtures/format-${version}.database.json`);

/** The fixture holds 60% of A and 40% of B, worth 100,000, at 95%, by plain historical simulation. */
async function assertFixtureShown(page: Page): Promise<void> {
  await showsValue(page, 100_000);
  await settled(page);
  // Of its 100 days, the worst six are losses of 3% for A and 1% for B, which is 2.2% together.
  assert.match(await headline(page), /1 day in 20.* 2\.20% \(2,200\).* 2\.20% \(2,200\)/);
  // A remark here on a fixture would be one on every user's workspace: the reader, or the data's hash, has changed.
  assert.deepEqual(await page.locator(".saved-notices .notice").allTextContents(), []);
  await page.getByRole("link", { name: "Options" }).click();
  assert.equal(await page.getByLabel("Quantity, row 1").inputValue(), "250");
}

for (let version = 1; version <= format; version++) {
  test(`a file of format ${version} opens`, async (t) => {
    const { page } = await openSite(t);
    const fixture = fileOf(version);
    await chooseFiles(page, { "old.tailgauge": fixture });
    await assertFixtureShown(page);
    assert.deepEqual(JSON.parse(toFile(fromFile("old", fixture), version)), JSON.parse(fixture));
  });

  test(`a database of format ${version} opens`, async (t) => {
    const { page } = await openSite(t);
    await plant(page, databaseOf(version));
    await page.reload();
    await assertFixtureShown(page);
  });
}

test("the first release's own export opens, saves and reopens whole", async (t) => {
  const { page } = await openSite(t);
  const released = fileOf("1-exported");
  await chooseFiles(page, { "old.tailgauge": released });
  await page.getByTestId("headline").waitFor();
  await saveAs(page, "First release");
  await page.reload();
  await page.getByTestId("headline").waitFor();
  await settled(page);
  // As that release shows it.
  assert.match(await headline(page), /1 day in 40.* 1\.51% \(733,917\).* 1\.79% \(870,144\)/);
  await openDialog(page);
  const { workspace } = JSON.parse((await downloaded(page, "Export")).text);
  const { dataHash, scenarios, ...state } = workspace.state;
  assert.deepEqual(scenarios, []);
  assert.match(dataHash, /^[0-9a-f]{32}$/);
  assert.deepEqual({ ...workspace, state }, JSON.parse(released).workspace);
});

for (const [what, change, message] of [
  ["database", ['"version": 1', '"version": 2'], /newer Tailgauge has stored/],
  ["saved workspace", ['"format": 1', '"format": 99'], /has format 99/],
] as const) {
  test(`a newer ${what} is left alone, and the calculator works`, async (t) => {
    const { page } = await openSite(t);
    await plant(page, databaseOf(1).replace(change[0], change[1]));
    await page.reload();
    await loadPrices(page);
    await (await openDialog(page)).getByLabel("Workspace name").waitFor();
    await button(page, what === "database" ? "Save" : "Open Format 1")
      .last()
      .click();
    await page.getByRole("dialog").getByText(message).waitFor();
  });
}

test("a newer or damaged file is refused, and changes nothing", async (t) => {
  const { page } = await openSite(t);
  await saveDesk(page);
  const before = await headline(page);
  const fixture = fileOf(1);
  const sound = fromFile("old", fixture);
  const flawed = (state: object) => toFile({ ...sound, state: { ...sound.state, ...state } });
  const cases: [string, RegExp][] = [
    [fixture.replace('"format": 1', '"format": 99'), /from a newer Tailgauge/],
    [fixture.slice(0, 900), /cut short/],
    [fixture.replace("0.6", "0.7"), /checksum/],
    ["null", /not a Tailgauge workspace/],
    [flawed({ book: { book: [null] } }), /part “book”/],
    [flawed({ settings: { horizon: "long" } }), /part “settings”/],
    [toFile({ ...sound, files: [{ name: "a.csv", content: "no numbers" }] }), /could not be opened/],
  ];
  for (const [text, message] of cases) {
    await chooseFiles(page, { "bad.tailgauge": text });
    await page.getByRole("alert").getByText(message).waitFor();
    assert.equal(await headline(page), before);
  }
  await page.reload();
  await showsValue(page, 1000);
  assert.equal(await headline(page), before);
});
