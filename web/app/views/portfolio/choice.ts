import { format, useApp, useViewSettings } from "../../kit";

export type Measure = "var" | "es";

/** The model and the measure that the view takes apart. */
export function useChoice() {
  const { confidence, esConfidence = confidence } = useApp().settings.value;
  const [saved, choose] = useViewSettings("portfolio", { model: "mv-t", measure: "es", copula: "copula-t" });
  const measure: Measure = saved.measure === "var" ? "var" : "es";
  const level = measure === "var" ? confidence : esConfidence;
  const name = measure === "var" ? "VaR" : "ES";
  return { ...saved, measure, level, name, title: `${name} ${format.level(level)}`, choose };
}
