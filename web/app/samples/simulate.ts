/** An invented asset: its last price, yearly drift, and its loadings on the market and on shocks of its own. */
export interface Asset {
  name: string;
  price: number;
  drift: number;
  beta: number;
  own: number;
}

const lastSampleDate = "2025-12-31";

/** Uniform draws from a 32-bit Weyl sequence passed through a multiply-and-shift mixer. */
function uniforms(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return (((bits ^ (bits >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
}

/** Daily shocks with a deviation near 1% in the long run: GARCH(1,1) driven by a t(6) whose losses are stretched. */
function shocks(uniform: () => number, days: number, alpha: number): number[] {
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const beta = 0.89;
  let variance = 1;
  return Array.from({ length: days }, () => {
    const chiSquared = -2 * Math.log(uniform() * uniform() * uniform());
    const t = normal() * Math.sqrt(4 / chiSquared);
    const shock = Math.sqrt(variance) * ((t < 0 ? 1.08 * t : 0.92 * t) + 0.06);
    variance = 1 - alpha - beta + alpha * shock ** 2 + beta * variance;
    return shock / 100;
  });
}

function weekdays(count: number): string[] {
  const dates: string[] = [];
  for (const day = new Date(lastSampleDate); dates.length < count; day.setUTCDate(day.getUTCDate() - 1)) {
    if (day.getUTCDay() % 6 !== 0) dates.push(day.toISOString().slice(0, 10));
  }
  return dates.reverse();
}

/** Simulated daily prices as CSV. The same seed gives the same file. */
export function simulatePrices(assets: readonly Asset[], days: number, seed: number): string {
  const uniform = uniforms(seed);
  const market = shocks(uniform, days, 0.09);
  const columns = assets.map(({ price, drift, beta, own }) => {
    let level = 0;
    const logs = shocks(uniform, days, 0.06).map((shock, day) => {
      level += drift / 252 + beta * (market[day] ?? 0) + own * shock;
      return level;
    });
    return logs.map((log) => (price * Math.exp(log - level)).toFixed(price < 10 ? 4 : 2));
  });
  const rows = weekdays(days).map((date, day) => [date, ...columns.map((column) => column[day])]);
  return [["Date", ...assets.map(({ name }) => name)], ...rows].map((row) => `${row.join(",")}\n`).join("");
}
