import type { BookRiskResult, BookRow, Recommendation, RiskResult, RiskRow } from "tailgauge";
import type { Settings } from "../../state/settings";

/** A book's rows also say how far they are from its reference method. */
type Row = RiskRow & Partial<Pick<BookRow, "varGap">>;

/** The figures of a series, a portfolio or a book, in one shape. */
export type Figures = Omit<RiskResult, "losesOn" | "rows"> & { losesOn?: string; rows: Row[] };

export function figuresOfBook(result: BookRiskResult): Figures {
  const { observations, asOf, step, warnings, run } = result;
  const rows = result.rows.map(
    ({ contributions: _, varLow: __, ...row }): Row => ({
      ...row,
      label: result.models.find(({ name }) => name === row.model)?.label ?? row.model,
      varAmount: null,
      esAmount: null,
      lead: row.model === result.lead,
    }),
  );
  return { observations, asOf, step, warnings, run, rows, unit: "money" };
}

/** One model's VaR and ES, each at the level that the settings give it. */
export interface Pair {
  model: string;
  label: string;
  forVaR: Row;
  forES: Row;
}

export function pairsOf(rows: readonly Row[], { confidence, esConfidence = confidence }: Settings): Pair[] {
  return rows
    .filter((row) => row.confidence === confidence)
    .flatMap((forVaR) => {
      const forES = rows.find((row) => row.model === forVaR.model && row.confidence === esConfidence);
      return forES ? [{ model: forVaR.model, label: forVaR.label, forVaR, forES }] : [];
    });
}

/** The headline's model, and on whose word: the user's, the backtest's, or nobody's. For "cautious", see answerOf. */
export interface Answer extends Pair {
  basis: "chosen" | "recommended" | "default" | "cautious";
  /** The model that would have led, had it given a figure. */
  passedOver?: Pair;
}

export function answerOf(pairs: readonly Pair[], chosen?: string, advice?: Recommendation): Answer | undefined {
  const own = pairs.find((pair) => pair.model === chosen);
  if (own) return { ...own, basis: "chosen" };
  const advised = pairs.find((pair) => pair.model === advice?.model);
  const lead = pairs.find((pair) => pair.forVaR.lead);
  // A method that failed its backtest has not earned the right to report less than a book's reference method.
  if (lead && advice?.basis === "least-bad" && (advised?.forVaR.varGap ?? 0) < 0) return { ...lead, basis: "cautious" };
  const inOrder = [advised, lead, ...pairs].filter((pair) => pair !== undefined);
  const first = inOrder.find((pair) => pair.forVaR.var !== null) ?? inOrder[0];
  const passedOver = first === inOrder[0] ? undefined : inOrder[0];
  return first && { ...first, basis: first === advised ? "recommended" : "default", passedOver };
}

/** The chance of a tail as whole numbers: 99% is 1 in 100, 97.5% is 1 in 40, and 98.5% is 15 in 1,000. */
export function odds(confidence: number): [times: number, outOf: number] {
  const chance = 1 - confidence;
  const whole = (x: number) => Math.abs(x - Math.round(x)) < 1e-6 * x;
  if (whole(1 / chance)) return [1, Math.round(1 / chance)];
  let outOf = 100;
  while (!whole(chance * outOf) && outOf < 1e9) outOf *= 10;
  return [Math.round(chance * outOf), outOf];
}
