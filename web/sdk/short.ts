import type { Input, Methods } from "./engine";
import { fail } from "./errors";
import type { Control } from "./job";
import type { BookRiskRequest, BookRiskResult, RiskRequest } from "./types.gen";

/** The settings of a short form: one model, and those of `risk` that bear on it. */
export type FigureOptions = { model?: string } & Pick<
  RiskRequest,
  "kind" | "last" | "changes" | "mean" | "volatility" | "decay" | "order" | "tailShare" | "horizon" | "paths" | "seed"
>;

type Figure = (
  returns: ArrayLike<number | null>,
  confidence: number,
  options?: FigureOptions,
  control?: Control<never>,
) => Promise<number>;

export interface ShortForms {
  /** The next period's value at risk from a list of returns, oldest first. The default model is gc-ml, or evt above 99.5%. */
  valueAtRisk: Figure;
  /** The next period's expected shortfall, with the arguments of `valueAtRisk`. */
  expectedShortfall: Figure;
  /** `bookRisk` with the one model delta-gamma-q. */
  deltaGammaQ(
    request: Input<Omit<BookRiskRequest, "models">>,
    control?: Control<BookRiskResult>,
  ): Promise<BookRiskResult>;
}

export function shortForms(engine: Methods): ShortForms {
  const figure =
    (measure: "var" | "es"): Figure =>
    async (returns, confidence, options = {}, control = {}) => {
      if (!Array.isArray(returns) && !ArrayBuffer.isView(returns)) {
        throw fail("bad-request", "Give the returns as an array of numbers. For a table, call risk.");
      }
      if (typeof confidence !== "number") throw fail("bad-request", "Give the confidence as a number, such as 0.99.");
      const { model = confidence > 0.995 ? "evt" : "gc-ml", ...settings } = options;
      const data = { series: [{ name: "returns", kind: "returns", values: returns }] };
      const request = { ...settings, data, models: [model], confidences: [confidence] };
      const [row] = (await engine.risk(request, control as Control)).rows;
      const value = row?.[measure];
      if (typeof value !== "number") throw fail("bad-request", `${model} gives no figure here. ${row?.reason ?? ""}`);
      return value;
    };
  return {
    valueAtRisk: figure("var"),
    expectedShortfall: figure("es"),
    deltaGammaQ: (request, control) => engine.bookRisk({ ...request, models: ["delta-gamma-q"] }, control),
  };
}
