// A book's figures, and where they come from.
import type { BookRiskResult } from "../sdk/public";
import type { Section } from "./layouts";
import { facts, gridOf, omit, pick } from "./tables";

const known = ["observations", "asOf", "historyEnd", "horizon", "step", "rate", "baseCurrency", "value", "reason"];

export function bookSections(result: BookRiskResult, rows: Section[]): Section[] {
  const { positions = [], factors, greeks, groups, classes, worstDays, dv01, impliedRates, notes } = result;
  const level = Math.max(...result.rows.map(({ confidence }) => confidence));
  const atLevel = (list: { confidence: number }[] = []) =>
    list.filter(({ confidence }) => confidence === level).map((item) => omit(item, "confidence"));
  const isOption = ({ type }: { type: string }) => type === "call" || type === "put";
  return [
    facts(pick(result, ...known, ...(result.unmodelled ? ["coverage"] : []), "decay", "lead", "reference")),
    ...rows,
    gridOf(
      positions.map((one) => pick(one, "label", "series", "value", "contribution", "esWithout", "proxy", "beta")),
      `Positions, with their parts of the ES at ${level}`,
    ),
    gridOf(atLevel(groups), `Groups at ${level}`),
    gridOf(atLevel(classes), `Each class of risk alone, at ${level}`),
    gridOf(dv01, "DV01"),
    gridOf(
      worstDays?.map(({ date, row, profit, losers }) => ({
        ...(date ? { date } : { row }),
        profit,
        losers: losers.map(({ label }) => label).join("; "),
      })),
      "Worst past days, at today's volatility",
    ),
    gridOf(
      positions.filter(isOption).map((one) => pick(one, "label", "quantity", "vol", "delta", "gamma", "vega", "theta")),
      "Options",
    ),
    gridOf(
      positions
        .filter(({ type }) => type === "bond")
        .map((one) => pick(one, "label", "modelPrice", "bondYield", "spread")),
      "Bonds",
    ),
    gridOf(
      factors.map((factor, i) => ({
        ...omit(factor, "volatility"),
        delta: greeks.delta[i],
        gamma: greeks.gamma?.[i]?.[i],
      })),
      "Factors",
    ),
    gridOf(impliedRates, "Implied rates"),
    ...notes,
  ];
}
