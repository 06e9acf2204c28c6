import type { Table } from "tailgauge";
import type { Portfolio } from "../../state/workspace";

type Weights = Portfolio["weights"];

/** What a portfolio is taken to be worth when its weights become amounts and no value has been given. */
const assumedValue = 100_000;

const mapValues = (weights: Weights, change: (weight: number, name: string) => number): Weights =>
  Object.fromEntries(Object.entries(weights).map(([name, weight]) => [name, change(weight, name)]));

const rounded = (x: number, decimals: number) => Number(x.toFixed(decimals));

export const totalOf = (weights: Weights) => Object.values(weights).reduce((sum, weight) => sum + weight, 0);

export const heldIn = ({ weights }: Portfolio) => Object.keys(weights).filter((name) => weights[name] !== 0);

export const carriesValue = (units?: string) => units === "money" || units === "shares";

function lastPrice(table: Table | undefined, name: string): number {
  const values = table?.series.find((series) => series.name === name)?.values;
  return values?.findLast((price) => price > 0) ?? 1;
}

/** The weights as shares of a value. A portfolio in money or shares carries its own value. */
export function asFractions({ weights, units }: Portfolio, table?: Table): { fractions: Weights; value?: number } {
  if (!carriesValue(units)) return { fractions: mapValues(weights, (w) => (units === "percent" ? w / 100 : w)) };
  const amounts = mapValues(weights, (w, name) => (units === "shares" ? w * lastPrice(table, name) : w));
  const [net, gross] = [totalOf(amounts), totalOf(mapValues(amounts, Math.abs))];
  const value = (net < gross / 100 ? gross : net) || assumedValue;
  return { fractions: mapValues(amounts, (amount) => amount / value), value: rounded(value, 2) };
}

/** Writes shares of a value in other units, rounded as a person would type them. */
export function inUnits(fractions: Weights, units: string | undefined, table?: Table, value = assumedValue): Portfolio {
  const convert = (fraction: number, name: string) => {
    if (units === "money") return rounded(fraction * value, 2);
    if (units === "shares") return rounded((fraction * value) / lastPrice(table, name), 4);
    return units === "percent" ? rounded(fraction * 100, 4) : rounded(fraction, 6);
  };
  return { weights: mapValues(fractions, convert), units };
}
