// Takes the README's picture: the Risk view of the simulated index, once its backtest is in.
import { chromium } from "playwright-core";
import { launchOptions } from "./chromium";
import { fromRoot } from "./files";
import { serve } from "./server";

const server = await serve(fromRoot("dist/site"), {});
const browser = await chromium.launch(launchOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 940 }, colorScheme: "light" });
  page.setDefaultTimeout(120_000);
  await page.goto(server.url);
  await page.getByRole("button", { name: /^An index/ }).click();
  await page.mouse.move(0, 0);
  await page.getByRole("button", { name: "See the backtest" }).waitFor();
  const table = await page.locator(".panel", { hasText: "Beside other models" }).boundingBox();
  if (table) await page.setViewportSize({ width: 1440, height: Math.ceil(table.y + table.height) + 14 });
  await page.screenshot({ path: fromRoot("docs/screenshot.png") });
} finally {
  await browser.close();
  await server.close();
}
