// The page in Chromium: how soon a file gets its answer, and whether a backtest ever holds up the main thread.
import { chromium, type Page } from "playwright-core";
import { pricesCsv } from "../../web/test/market";
import { launchOptions } from "../chromium";
import { fromRoot } from "../files";
import { serve } from "../server";
import { type Bench, shown } from "./harness";

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds by the clock, and of the thread's processor time. */
  dur?: number;
  tdur?: number;
  args?: { name?: string };
}

export default async function (bench: Bench) {
  const server = await serve(fromRoot("dist/site"), {});
  const browser = await chromium.launch(launchOptions());
  try {
    for (const view of ["risk", "backtest"]) {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      page.setDefaultTimeout(120_000);
      await page.goto(`${server.url}#${view}`);
      await idle(page);
      await browser.startTracing(page, { categories: ["toplevel"] });
      const began = performance.now();
      const simulated = { name: "prices.csv", mimeType: "text/csv", buffer: Buffer.from(pricesCsv(5000)) };
      await page
        .locator("input[type=file]")
        .first()
        .setInputFiles(bench.csv ?? simulated);
      if (view === "risk") {
        await shown(page, "[data-testid=headline]");
        bench.note("From choosing a file to the headline", performance.now() - began, " ms");
      }
      await idle(page);
      bench.note(`From choosing a file to the backtest's verdict, ${view} view`, performance.now() - began, " ms");
      const tasks = mainThreadTasks(JSON.parse(String(await browser.stopTracing())).traceEvents);
      const longest = (clock: "dur" | "tdur") =>
        tasks.reduce((most, task) => Math.max(most, task[clock] ?? 0), 0) / 1000;
      bench.note(`Longest main-thread task by the clock, ${view} view`, longest("dur"), " ms");
      bench.target(`Longest main-thread task in CPU time, ${view} view`, longest("tdur"), { atMost: 100, unit: " ms" });
      await page.close();
    }
  } finally {
    await browser.close();
    await server.close();
  }
}

async function idle(page: Page) {
  await shown(page, '[data-busy="false"]');
  await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
}

function mainThreadTasks(events: TraceEvent[]): TraceEvent[] {
  const threads = events.filter(({ name, args }) => name === "thread_name" && args?.name === "CrRendererMain");
  const tasks = events.filter(
    ({ pid, tid, tdur }) => tdur && threads.some((main) => main.pid === pid && main.tid === tid),
  );
  if (tasks.length === 0) throw new Error("The trace holds no task of the page's main thread.");
  return tasks;
}
