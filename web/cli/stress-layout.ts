import type { StressResult, StressRow } from "../sdk/public";
import type { Section } from "./layouts";
import { facts, gridOf, pick } from "./tables";

function summaryOf(row: StressRow, { holdings }: StressResult) {
  const parts = Array.from(row.contributions ?? []);
  const worst = parts.indexOf(parts.reduce((least, part) => Math.min(least, part), 0));
  return {
    ...pick(row, "name", "from", "to", "profit", "share", "approximate"),
    lowest: row.path?.lowest,
    largestLoser: holdings.length > 1 && Number(parts[worst]) < 0 ? holdings[worst]?.label : undefined,
  };
}

export const stressGrid = (result: StressResult) => gridOf(result.rows.map((row) => summaryOf(row, result)));

export function stressSections(result: StressResult): Section[] {
  const { rows, unreached = [], notes } = result;
  const ranked = rows.toSorted((a, b) => (a.profit ?? Number.MAX_VALUE) - (b.profit ?? Number.MAX_VALUE));
  const [only] = rows.length === 1 ? rows : [];
  const moves = Object.entries(only?.moves ?? {}).map(([series, move]) => ({
    series,
    move,
    explained: only?.explained?.[series],
  }));
  return [
    facts(pick(result, "asOf", "unit", "baseCurrency", "value")),
    stressGrid({ ...result, rows: ranked }),
    gridOf(moves, "Moves"),
    gridOf(only?.classes, "By class of risk"),
    gridOf(
      rows.flatMap(({ name, groups = [] }) =>
        groups.map((group) => ({ name, group: group.name, profit: group.profit })),
      ),
      "By group",
    ),
    ...rows.flatMap(({ name, reason }) => (reason ? `${name}: ${reason}` : [])),
    ...rows.flatMap(({ name, proxied }) => (proxied ? `${name}: proxies stand in for ${proxied.join(", ")}.` : [])),
    unreached.length > 0
      ? `The history does not reach ${unreached.map(({ name }) => name).join(", ")}. With --market and a broad stock series, most can be approximated.`
      : "",
    ...notes,
  ];
}
