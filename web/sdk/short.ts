import type { Control, Figure, Methods, ShortForms } from "./api";
import { fail } from "./errors";

export function shortForms(engine: Methods): ShortForms {
  const figure =
    (measure: "var" | "es"): Figure =>
    async (returns, confidence, options = {}, control = {}) => {
      if (!Array.isArray(returns) && !ArrayBuffer.isView(returns)) {
        throw fail("bad-request", "Give the returns as an array of numbers. For a table, call risk.");
      }
      if (typeof confidence !== "number") throw fail("bad-request", "Give the confidence as a number, such as 0.99.");
      const { model = "lead", ...settings } = options;
      const data = { series: [{ name: "returns", kind: "returns", values: returns }] };
      const request = { ...settings, data, models: [model], confidences: [confidence] };
      const [row] = (await engine.risk(request, control as Control)).rows;
      const value = row?.[measure];
      if (typeof value !== "number")
        throw fail("bad-request", `${row?.model} gives no figure here. ${row?.reason ?? ""}`);
      return value;
    };
  return {
    valueAtRisk: figure("var"),
    expectedShortfall: figure("es"),
    deltaGammaQ: (request, control) => engine.bookRisk({ ...request, models: ["delta-gamma-q"] }, control),
  };
}
