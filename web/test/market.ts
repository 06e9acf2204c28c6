// Seeded, simulated market data for tests and benchmarks.

/** Uniform numbers in (0, 1), by the Lehmer generator of Park and Miller. */
export function uniforms(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = (seed * 7919 + 104_729) % modulus;
  return () => {
    state = (state * 48_271) % modulus;
    return state / modulus;
  };
}

/** Daily returns with GARCH(1,1) volatility and t(6) shocks that share one factor: one column for each asset. */
export function simulateReturns(days: number, assets = 1, seed = 1): Float64Array[] {
  const uniform = uniforms(seed);
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const shock = () => normal() * Math.sqrt(4 / (-2 * Math.log(uniform() * uniform() * uniform())));
  const market = Float64Array.from({ length: days }, shock);
  return Array.from({ length: assets }, () => {
    let variance = 1e-4;
    return market.map((common) => {
      const innovation = Math.sqrt(variance) * (0.8 * common + 0.6 * shock());
      variance = 2e-6 + 0.08 * innovation ** 2 + 0.9 * variance;
      return 3e-4 + innovation;
    });
  });
}

/** So many weekdays, the last of them 2024-12-31. */
export function weekdays(count: number): string[] {
  const dates: string[] = [];
  for (const day = new Date("2024-12-31"); dates.length < count; day.setUTCDate(day.getUTCDate() - 1)) {
    if (day.getUTCDay() % 6 !== 0) dates.push(day.toISOString().slice(0, 10));
  }
  return dates.reverse();
}

/** A table of prices that start at 100, with `days` changes. */
export function simulatePrices(days: number, names = ["Index"], seed = 1) {
  const series = simulateReturns(days, names.length, seed).map((returns, i) => {
    let price = 100;
    const values = Float64Array.from([0, ...returns], (change) => {
      price *= 1 + change;
      return price;
    });
    return { name: names[i] as string, kind: "prices", values };
  });
  return { dates: weekdays(days + 1), series };
}

/** The same table as the text of a CSV file. */
export function pricesCsv(days: number, names = ["Index"], seed = 1): string {
  const { dates, series } = simulatePrices(days, names, seed);
  const rows = dates.map((date, t) => [date, ...series.map(({ values }) => values[t]?.toPrecision(8))]);
  return `${[["Date", ...names], ...rows].join("\n")}\n`;
}
