// Neither other files, nor a reader that has changed its mind, nor the browser's tidying may cost saved work.
import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import type { Page } from "playwright-core";
import { readText } from "../../build/files";
import { fromFile } from "../app/saved/format";
import { accessibilityFaults, chooseFiles, openSite } from "./browser";
import { headline, press, turnTo } from "./page";
import {
  button,
  downloaded,
  loadPrices,
  openDialog,
  plant,
  saveAs,
  saveDesk,
  savedNames,
  setValue,
  shortPrices,
  showsValue,
  standing,
} from "./saving";

const other = { "other.csv": shortPrices(["Other"], 7) };

/** What is stored under each name, by way of the list's Export buttons. */
async function stored(page: Page) {
  const dialog = await openDialog(page);
  await page.locator('dialog:not([aria-busy="true"]) .saved-list').waitFor();
  const all: Record<string, ReturnType<typeof fromFile>> = {};
  for (const name of await savedNames(page))
    all[name] = fromFile(name, (await downloaded(page, `Export ${name}`)).text);
  await dialog.getByRole("button", { name: "Close" }).click();
  return all;
}

const textOf = (content: string | Uint8Array) => Buffer.from(content).toString();

/** Each saved workspace's files, by name. */
async function storedFiles(page: Page) {
  return Object.fromEntries(
    Object.entries(await stored(page)).map(([name, { files }]) => [
      name,
      Object.fromEntries(files.map((file) => [file.name, textOf(file.content)])),
    ]),
  );
}

const desk = { "prices.csv": shortPrices() };

test("a file opened in a new tab is neither saved over the workspace nor given its Value", async (t) => {
  const { page: first, server } = await openSite(t);
  await saveDesk(first);
  const page = await first.context().newPage();
  await page.goto(server.url);
  await showsValue(page, 1000);
  await loadPrices(page, other);
  await page.getByText("The Value was for the earlier position, and has been cleared.").waitFor();
  await page.getByText("this work is not being saved").waitFor();
  assert.doesNotMatch(await headline(page), /\(/);
  assert.deepEqual(await accessibilityFaults(page), []);
  await setValue(page, 2000);
  assert.deepEqual(await storedFiles(page), { Desk: desk });

  const warned = page.waitForEvent("dialog").then((dialog) => dialog.accept().then(() => dialog.type()));
  await page.reload();
  assert.equal(await warned, "beforeunload");
  await showsValue(page, 1000);
});

test("Undo goes back to saving, and new files are stored only as the user says", async (t) => {
  const { page } = await openSite(t);
  await saveDesk(page);
  await loadPrices(page, other);
  await press(page, "Undo");
  await standing(page, "Saved");
  await showsValue(page, 1000);

  await loadPrices(page, other);
  await press(page, "Save as a new workspace");
  await standing(page, "Saved");
  const third = { "third.csv": shortPrices(["Third"], 8) };
  await loadPrices(page, third);
  await press(page, "Update “other”");
  await standing(page, "Saved");
  assert.deepEqual(await storedFiles(page), { Desk: desk, "other (earlier)": other, other: third });
});

test("the Value stays for a longer download of the same series, and not for another of the same name", async (t) => {
  const { page } = await openSite(t);
  await loadPrices(page, { "data.csv": shortPrices().split("\n").slice(0, -20).join("\n") });
  await setValue(page, 1000);
  await loadPrices(page, { "data (1).csv": shortPrices() });
  assert.match(await headline(page), /% \(\d/);
  await loadPrices(page, { "data (1).csv": shortPrices(undefined, 7) });
  assert.doesNotMatch(await headline(page), /\(/);
});

test("neither a file of positions nor the removal of a file changes what is saved", async (t) => {
  const { page } = await openSite(t);
  const files = { "a.csv": shortPrices(["A"], 1), "b.csv": shortPrices(["B"], 2) };
  await chooseFiles(page, { ...files, "w.csv": "Ticker,Weight\nA,0.7\nB,0.3" });
  await page.getByRole("table", { name: "Holdings" }).waitFor();
  await saveAs(page, "Desk");
  const before = await stored(page);
  assert.deepEqual(before.Desk?.state.portfolio.weights, { A: 0.7, B: 0.3 });

  await chooseFiles(page, { "w2.csv": "Ticker,Weight\nA,0.1\nB,0.9" });
  await button(page, "Update “Desk”").waitFor();
  assert.deepEqual(await stored(page), before);
  await press(page, "Undo");
  await standing(page, "Saved");

  await turnTo(page, "Data");
  await button(page, "Remove this file").first().click();
  await button(page, "Update “Desk”").waitFor();
  assert.deepEqual(await stored(page), before);
});

test("nor does a new reading of the same file, where that would drop the weights", async (t) => {
  const { page } = await openSite(t);
  await chooseFiles(page, { "prices.csv": shortPrices(["A", "B", "C"]), "w.csv": "Ticker,Weight\nA,0.7\nB,0.3" });
  await page.getByRole("table", { name: "Holdings" }).waitFor();
  await turnTo(page, "Data");
  await saveAs(page, "Desk");
  await page.getByRole("checkbox", { name: "B", exact: true }).click();
  await button(page, "Update “Desk”").waitFor();
  assert.deepEqual((await stored(page)).Desk?.state.portfolio.weights, { A: 0.7, B: 0.3 });
});

/** Opens the page on the fixture's database, as altered. It holds weights, a book and a Value of 100,000. */
async function openAltered(t: TestContext, change: { file?: string; state?: object | string }) {
  const database = JSON.parse(readText("web/test/fixtures/format-2.database.json"));
  const { state, files } = database.stores;
  const id = Object.keys(state)[0] as string;
  if (change.file) files[id] = [{ name: "saved.csv", content: { bytes: [...Buffer.from(change.file)] } }];
  state[id] =
    typeof change.state === "string" ? change.state : JSON.stringify({ ...JSON.parse(state[id]), ...change.state });
  const { page } = await openSite(t);
  await plant(page, JSON.stringify(database));
  await page.reload();
  return page;
}

const asPrices = { read: {}, dataHash: undefined };

test("a workspace whose file is now refused exports whole, and opens with another file", async (t) => {
  const refused = "%PDF-1.7\n1 0 obj\n";
  const page = await openAltered(t, { file: refused, state: asPrices });
  await page.getByText("“Format 2” could not be opened, and nothing in it is lost.").waitFor();
  assert.deepEqual(await accessibilityFaults(page), []);
  assert.equal((await downloaded(page, "Download saved.csv")).text, refused);
  const exported = (await downloaded(page, "Export the workspace")).text;
  const { files, state } = fromFile("exported", exported);
  assert.deepEqual([files.map(({ content }) => textOf(content)), state.book.book?.[0]?.quantity], [[refused], 250]);
  await openDialog(page);
  assert.equal((await downloaded(page, "Export")).text, exported);
  await button(page, "Close").click();

  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Replace it").click()]);
  const mended = shortPrices(["A", "B"]);
  await chooser.setFiles({ name: "new.csv", mimeType: "text/csv", buffer: Buffer.from(mended) });
  await showsValue(page, 100_000);
  await press(page, "Update “Format 2”");
  await standing(page, "Saved");
  assert.deepEqual(await storedFiles(page), {
    "Format 2": { "saved.csv": mended },
    "Format 2 (earlier)": { "saved.csv": refused },
  });
});

test("it also opens without that file, keeping its positions for the next", async (t) => {
  const page = await openAltered(t, { file: "no numbers", state: asPrices });
  await button(page, "Open without it").click();
  await page.getByText("Now open the price history of A and B.").waitFor();
  await loadPrices(page, { "prices.csv": shortPrices(["A", "B"]) });
  await showsValue(page, 100_000);
  await page.getByRole("heading", { name: "Portfolio of 2 holdings" }).waitFor();
});

test("a question about a saved file can be answered, and the answer is saved", async (t) => {
  // These commas could set off decimals or thousands.
  const rows = Array.from({ length: 150 }, (_, i) => `1,${101 + ((7 * i) % 90)}\t2,${103 + ((11 * i) % 80)}`);
  const page = await openAltered(t, { file: ["A\tB", ...rows].join("\n"), state: asPrices });
  await button(page, "Decimal comma").click();
  await showsValue(page, 100_000);
  await standing(page, "Saved");
  await page.reload();
  await showsValue(page, 100_000);
});

test("a workspace whose state is damaged still exports its files", async (t) => {
  const page = await openAltered(t, { file: "Date,A\n", state: '{"view":"ri' });
  await page.getByText("“Format 2” is damaged").waitFor();
  await openDialog(page);
  const { workspace } = JSON.parse((await downloaded(page, "Export Format 2")).text);
  assert.deepEqual(
    [workspace.state, workspace.files],
    ['{"view":"ri', [{ name: "saved.csv", base64: btoa("Date,A\n") }]],
  );
});

test("files that now read as other data are remarked on, until the user accepts that", async (t) => {
  const page = await openAltered(t, { state: { dataHash: "0".repeat(32) } });
  const remark = page.getByText("now read as other data than when it was saved");
  await remark.waitFor();
  await page.reload();
  await remark.waitFor();
  await press(page, "Accept this reading");
  await standing(page, "Saved");
  await page.reload();
  await showsValue(page, 100_000);
  assert.equal(await remark.count(), 0);
});

test("saving asks for persistent storage, and the page says what the browser answered", async (t) => {
  const { page } = await openSite(t);
  // The browser decides by how much a site is used, so its answer is staged: no, and then yes.
  await page.evaluate(() => {
    let asked = 0;
    navigator.storage.persist = async () => ++asked > 1;
    navigator.storage.persisted = async () => asked > 1;
  });
  await saveDesk(page);
  await page.getByText(/not promised to keep.*Safari does after seven days/).waitFor();
  const dialog = await openDialog(page);
  await button(page, "Ask the browser again").click();
  await dialog.getByText("has promised to keep").waitFor();
  assert.equal(await page.getByText("not promised").count(), 0);
});
