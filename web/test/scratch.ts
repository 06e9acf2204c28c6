import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pricesCsv, simulateReturns, weekdays } from "./market";

/** A temporary folder that holds the given files, and goes when the process ends. */
export function scratchFolder(files: Record<string, string> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "tailgauge-test-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** The files that the examples in the manual and the help speak of. */
export function exampleFiles(days: number): Record<string, string> {
  const profits = simulateReturns(500)[0] as Float64Array;
  const forecasts = weekdays(500).map((date, t) => {
    const atRisk = 25_000 + 3000 * Math.sin(t / 20);
    return [date, ...[1e6 * (profits[t] as number), atRisk, 1.25 * atRisk].map((amount) => amount.toFixed(2))];
  });
  return {
    "prices.csv": pricesCsv(days),
    "portfolio.csv": pricesCsv(days, ["Stocks", "Bonds", "Gold"]),
    "stocks.csv": pricesCsv(days, ["Stocks"], 2),
    "bonds.csv": pricesCsv(days, ["Bonds"], 3),
    "gold.csv": pricesCsv(days, ["Gold"], 4),
    "weights.csv": "Ticker,Weight\nStocks,0.5\nBonds,0.3\nGold,0.2\n",
    "scenarios.csv": "name,Index\nSlump,-20%\n",
    "positions.csv":
      "Underlying,Type,Quantity,Strike,Expiry,Vol\nIndex,stock,100,,,\nIndex,put,-300,150,2025-06-20,0.2\n",
    "forecasts.csv": ["Date,pnl,var99,es99", ...forecasts].join("\n"),
  };
}
