import type { BookRiskResult, RiskResult, RiskRow } from "tailgauge";
import { pick, type Settings } from "../../state/settings";

/** The figures of a series, a portfolio or a book, in one shape. */
export type Figures = Omit<RiskResult, "losesOn"> & { losesOn?: string } & Pick<
    BookRiskResult,
    "baseCurrency" | "coverage" | "unmodelled"
  >;

export function figuresOfBook(result: BookRiskResult): Figures {
  const { observations, asOf, step, warnings, run } = result;
  const rows = result.rows.map(
    (row): RiskRow => ({
      ...pick(row, "model", "confidence", "var", "es", "esError", "reason"),
      label: result.models.find(({ name }) => name === row.model)?.label ?? row.model,
      varAmount: row.var,
      esAmount: row.es,
      lead: row.model === result.lead,
    }),
  );
  return {
    observations,
    asOf,
    step,
    warnings,
    run,
    rows,
    unit: "money",
    value: result.value ?? undefined,
    ...pick(result, "baseCurrency", "coverage", "unmodelled"),
  };
}

/** One model's VaR and ES, each at the level that the settings give it. */
export interface Pair {
  model: string;
  label: string;
  forVaR: RiskRow;
  forES: RiskRow;
}

export function pairsOf(rows: readonly RiskRow[], { confidence, esConfidence = confidence }: Settings): Pair[] {
  return rows
    .filter((row) => row.confidence === confidence)
    .flatMap((forVaR) => {
      const forES = rows.find((row) => row.model === forVaR.model && row.confidence === esConfidence);
      return forES ? [{ model: forVaR.model, label: forVaR.label, forVaR, forES }] : [];
    });
}
