// The manual's recipe for MkDocs, built by MkDocs, in its default theme.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { readText } from "../../../build/files";
import { serve } from "../../../build/server";
import { newPage, serveSite } from "../browser";
import { enter, headline } from "../page";
import { shortPrices, showsValue } from "../saving";
import { scratchFolder } from "../scratch";

const recipe = /^### MkDocs$(.*?)^##/ms.exec(readText("docs/embedding.md"))?.[1] ?? "";
const [settings = "", markup = ""] = [...recipe.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, text]) => text);

test("in MkDocs the element works, and typing in it sets off no shortcut", async (t) => {
  const site = await serveSite(t);
  const cwd = scratchFolder({
    // The theme would fetch its highlighter from the network.
    "mkdocs.yml": `${settings.replace("https://risk.example.com/", site.url)}theme: {name: mkdocs, highlightjs: false}`,
    "docs/index.md": `# Home\n\n${markup}\nText after it.`,
    "docs/later.md": "# Later",
    "docs/prices.csv": shortPrices(),
  });
  execFileSync("mkdocs", ["build", "--strict"], { cwd, stdio: "pipe" });
  const [server, page] = await Promise.all([serve(`${cwd}/site`), newPage(t)]);
  t.after(() => server.close());
  await page.goto(server.url);
  assert.match(await headline(page), /% \([\d,]+\)/);
  await page.getByText("Text after it.").waitFor();

  await page.getByRole("button", { name: /^Settings/ }).click();
  // These are the theme's keys for the next page, the one before, the search and the help.
  const field = page.getByRole("textbox", { name: "Value", exact: true });
  await field.clear();
  await field.pressSequentially("nps?");
  assert.equal(await field.inputValue(), "nps?");
  await enter(page, "Value", "2bn");
  await showsValue(page, 2e9);
  assert.deepEqual([page.url(), await page.locator(".modal:visible").count()], [server.url, 0]);

  await page.getByText("Text after it.").click();
  await page.keyboard.press("n");
  await page.waitForURL(/later/);
});
