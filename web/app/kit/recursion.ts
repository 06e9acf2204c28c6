/**
 * The volatility filter behind a model's parameters, whose names mean other things in EGARCH and APARCH.
 * The blend and the plain models, which have no beta, keep their own whatever is asked for.
 */
export function recursionOf(model: string, parameters: readonly string[], asked = ""): string {
  return model !== "blend" && parameters.includes("beta") ? asked : "";
}
