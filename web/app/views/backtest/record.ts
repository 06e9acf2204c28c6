import type { BacktestForecasts, BacktestRow } from "tailgauge";
import { type Format, format } from "../../kit";

/** Tested forecasts at one confidence, with the row that the user is looking at. */
export interface TestRecord {
  forecasts: BacktestForecasts;
  step: string;
  rows: readonly BacktestRow[];
  row: BacktestRow;
  /** The format of outcomes and forecasts. */
  show: Format;
}

/** Rows in the engine's order of merit, those with no place last. */
export const ranked = (rows: readonly BacktestRow[]) =>
  rows.toSorted((a, b) => (a.place ?? rows.length + 1) - (b.place ?? rows.length + 1));

export const lineOf = ({ lines }: BacktestForecasts, { model, confidence }: BacktestRow) =>
  lines.find((line) => line.model === model && line.confidence === confidence);

/** "3 Jan 2006 to 31 Dec 2015", or nothing for undated data. */
export function spanOf({ dates }: BacktestForecasts): string | undefined {
  const [first, last] = [dates?.[0], dates?.at(-1)];
  return first && last && `${format.date(first)} to ${format.date(last)}`;
}

export const oneDecimal = format.fixed(1);
