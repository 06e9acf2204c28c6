import { format, useApp, useViewSettings } from "../../kit";

export type Measure = "var" | "es";

/** The measure that the view takes apart, and the model that the user picked for that; none for the headline's. */
export function useChoice() {
  const { confidence, esConfidence = confidence } = useApp().settings.value;
  const [{ model: picked, ...saved }, choose] = useViewSettings("portfolio", {
    model: "",
    measure: "es",
    copula: "copula-t",
  });
  const measure: Measure = saved.measure === "var" ? "var" : "es";
  const level = measure === "var" ? confidence : esConfidence;
  const name = measure === "var" ? "VaR" : "ES";
  return { ...saved, picked, measure, level, name, title: `${name} ${format.level(level)}`, choose };
}
