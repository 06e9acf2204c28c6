export const isRate = (kind = "") => ["rates", "basis-points", "percent-rates"].includes(kind);

/**
 * Fixed exchange rates in another base currency. Those that cannot be turned are dropped, since they would pass for
 * rates in the new one. `perUnit` is what the old base is worth in the new, where the rates do not show it.
 */
export function rebased(rates: Record<string, number>, from: string, to: string, perUnit?: number) {
  const all: Record<string, number> = { ...rates, [from]: 1 };
  const scale = perUnit ?? 1 / (all[to] ?? Number.NaN);
  const turned = Object.entries(all).filter(([currency]) => currency !== to && Number.isFinite(scale));
  return Object.fromEntries(turned.map(([currency, rate]) => [currency, rate * scale]));
}
