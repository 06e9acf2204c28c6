/** One-line explanations of the terms that several views use. */
export const glossary = {
  var: "Value at risk: the loss that is exceeded only as often as the confidence level allows, such as 1 day in 100 at 99%.",
  es: "Expected shortfall: the average loss on the occasions when the value at risk is exceeded.",
  confidence: "The share of periods whose loss should stay within the value at risk.",
  horizon: "How many periods ahead the loss is measured, with the position left as it is.",
  window: "How many of the newest changes each model is fitted to. The backtest judges the same length.",
  backtest: "Each model forecasts every past day from the days before it alone, and is scored against what happened.",
  exception: "A period whose loss was larger than the value at risk forecast for it.",
  expected: "The number of exceptions that a correct model would have on average.",
  zone: "Basel's traffic light: green, yellow or red, by how unlikely so many exceptions are for a correct model.",
  pValue: "How often a correct model would look at least this bad. Under 0.05 counts as a rejection.",
  volatility: "The standard deviation of the next change, as the filter forecasts it from recent ones.",
  skewness: "Lopsidedness: below zero, large losses are more common than large gains.",
  kurtosis: "The weight of the tails: 3 for a normal law, more where extremes are more common.",
  standardError: "How much the figure would typically move with another sample or other random draws.",
  contribution: "The part of the total risk that comes from one holding. Contributions add up to the total.",
  bootstrap: "The range that the figure takes when the history is resampled at random many times.",
  stressed:
    "Plain historical VaR and ES of the worst 250 periods in the whole history: what a return of those times would mean.",
};

export type TermName = keyof typeof glossary;
