import type { StressFactor, StressResult, StressRow } from "tailgauge";
import { type Format, format } from "../../kit";
import { moneyFor, signed } from "../options/shown";

/** A row with the result that names its holdings and factors. `own` is its place among the user's scenarios. */
export interface Tested {
  row: StressRow;
  result: StressResult;
  own?: number;
}

/** The format of a result's profits. */
export const amountsOf = (unit: string, amounts: Iterable<number | null | undefined>): Format =>
  unit === "money" ? moneyFor(amounts) : format.inUnit(unit);

export const lossOf = ({ profit }: { profit: number | null }) => (profit === null ? null : 0 - profit);

const [inPercent, inBasisPoints] = [signed(format.percentTo(1)), signed(format.count)];

export function moveOf(factor: StressFactor | undefined): Format {
  if (!factor?.inPoints) return inPercent;
  return factor.class === "interest-rate" ? (points) => `${inBasisPoints(100 * points)} bp` : signed(format.number);
}

export function periodOf({ from, to, approximate }: StressRow): string | undefined {
  if (approximate) return "Approximate";
  return from && to ? `${format.date(from)} to ${format.date(to)}` : to && format.date(to);
}
