// What the Model and Calculator views wait for, on one worker.
import type { LawSpec } from "tailgauge";
import type { Bench } from "./harness";

const terms = (count: number, term: (i: number) => number) => Array.from({ length: count }, (_, i) => term(i));

const laws: Record<string, LawSpec> = {
  "skew-t": { type: "skew-t", nu: 5, skew: 0.85 },
  "gram-charlier, with its region": { type: "gram-charlier", d3: -0.05, d4: 0.05 },
  "gc-sum of 2,000 terms": { type: "gc-sum", excessKurtoses: terms(2000, () => 3) },
  "quadratic of 2 terms": { type: "quadratic", b: [1, 0.5], lambda: [-0.2, 0.1] },
  "quadratic of 2,000 terms": { type: "quadratic", b: terms(2000, Math.cos), lambda: terms(2000, Math.sin) },
};

export default async function (bench: Bench) {
  const engine = await bench.engine();
  for (const [name, law] of Object.entries(laws)) {
    await bench.time(`evaluate ${name}`, () => engine.evaluate({ law }), { runs: 3, warmUps: 2 });
  }
  const data = { series: [{ name: "returns", kind: "returns", values: await bench.returns(1000) }] };
  await bench.time("describe 1,000 days", () => engine.describe({ data }));
  await bench.time("fit gc-ml to 1,000 days, with every diagnostic", () => engine.fit({ data }), { warmUps: 3 });
  await bench.time("  and the table of 240 models", () => engine.fit({ data, compare: true }), { runs: 3 });
  await bench.time("  or a band from 1,000 refits", () => engine.fit({ data, bootstrap: 1000 }), { runs: 3 });
}
