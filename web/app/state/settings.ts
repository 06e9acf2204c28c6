/** The side panel's settings. An absent one takes the engine's default. Only value and dv01 tell of a position. */
export interface Settings {
  /** The level of the headline's VaR. */
  confidence: number;
  /** The level of its ES, where that differs, as in Basel's pair. */
  esConfidence?: number;
  horizon?: number;
  value?: number;
  dv01?: number;
  window?: number;
  /** How many of the newest periods the backtest covers. */
  days?: number;
  refitEvery?: number;
  /** The headline's model, in place of the recommended one. */
  model?: string;
  models?: string[];
  mean?: string;
  volatility?: string;
  decay?: number;
  order?: number;
  tailShare?: number;
  correlation?: string;
  estimation?: string;
  marginal?: string;
  quantile?: string;
  kind?: string;
  changes?: string;
  from?: string;
  to?: string;
  paths?: number;
  seed?: number;
}

export const defaultSettings: Settings = { confidence: 0.99 };

export const usualConfidences = [0.95, 0.975, 0.99];

export const baselPair = { confidence: 0.99, esConfidence: 0.975 };

const types: Record<keyof Settings, "number" | "text" | "list"> = {
  confidence: "number",
  esConfidence: "number",
  horizon: "number",
  value: "number",
  dv01: "number",
  window: "number",
  days: "number",
  refitEvery: "number",
  model: "text",
  models: "list",
  mean: "text",
  volatility: "text",
  decay: "number",
  order: "number",
  tailShare: "number",
  correlation: "text",
  estimation: "text",
  marginal: "text",
  quantile: "text",
  kind: "text",
  changes: "text",
  from: "text",
  to: "text",
  paths: "number",
  seed: "number",
};

export const settingNames = Object.keys(types) as (keyof Settings)[];

export const isSetting = (name: string): name is keyof Settings => Object.hasOwn(types, name);

/**
 * Reads settings from text or JSON: a link, an element's attributes, a saved workspace. Unknown names and values
 * of the wrong type are left out; the engine judges the rest.
 */
export function parseSettings(entries: Iterable<readonly [string, unknown]>): Partial<Settings> {
  const settings: Record<string, unknown> = {};
  for (const [name, value] of entries) {
    const text = String(value ?? "").trim();
    if (!isSetting(name) || text === "") continue;
    if (types[name] === "text") settings[name] = text;
    else if (types[name] === "list") settings[name] = text.split(/[\s,]+/);
    else if (Number.isFinite(Number(text))) settings[name] = Number(text);
  }
  return settings;
}

/** The named fields that have a value. */
export function pick<T extends object, Key extends keyof T>(source: T, ...keys: Key[]): Pick<T, Key> {
  const entries = keys.map((key) => [key, source[key]]).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries);
}
