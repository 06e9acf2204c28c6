// The engine's messages name request fields, which suits programs and the command line. The page has controls instead.
import type { MessagePart } from "tailgauge";

const inData = (title: string) => `“${title}” in the Data view`;

const controls = new Map([
  ...Object.entries({
    asOf: "Valuation date",
    baseCurrency: "Base currency",
    confidence: "Confidence",
    days: "Test days",
    decay: "Decay",
    dv01: "DV01",
    from: "History: From",
    fx: "Exchange rates",
    fxRates: "Fixed rates",
    horizon: "Horizon",
    kappaOrder: "Kappa order",
    last: "Window",
    lowerOrder: "Lower order",
    outcome: "Outcome",
    paths: "Paths",
    rate: "Interest rate",
    refitEvery: "Refit every",
    spots: "Spots",
    testFrom: "First day",
    testTo: "Last day",
    to: "History: To",
    upperOrder: "Upper order",
    value: "Value",
    volatility: "Volatility",
    window: "Window",
    yieldCurves: "Yield curves",
  }).map(([field, title]) => [field, `“${title}”`] as const),
  ["dateColumn", inData("Dates")],
  ["dateOrder", inData("Date order")],
  ["decimal", inData("Decimal mark")],
  ["delimiter", inData("Separator")],
  ["kind", inData("Meaning")],
  ["placeholders", inData("Placeholders")],
  ["repeats", inData("Repeated dates")],
  ["splits", inData("Splits")],
  ["table", inData("Table")],
  ["units", "the units under Holdings"],
]);

export interface Message {
  message: string;
  parts?: readonly MessagePart[];
}

/** A message that speaks of the page's controls. Words that only spell out its buttons are left out. */
export function inPageWords({ message, parts }: Message, { buttons = false } = {}): string {
  const kept = parts?.filter((part) => !(buttons && part.remedy));
  return kept?.map(({ text, field = "" }) => controls.get(field) ?? text).join("") ?? message;
}
