// The costs that every operation pays: starting, crossing the bridge, and memory over a long session.
import { execFileSync } from "node:child_process";
import { simulatePrices } from "../../web/test/market";
import { fromRoot } from "../files";
import type { Bench } from "./harness";

export default async function (bench: Bench): Promise<void> {
  await bench.time("start an engine", async () => (await bench.engine()).close());
  await bench.time("tailgauge evaluate (a process whose CPU is not counted)", () =>
    execFileSync(process.execPath, [fromRoot("dist/cli.js"), "evaluate", "--law", "normal"]),
  );

  const engine = await bench.engine();
  await bench.time("a call that computes nothing", () => engine.models({}), { runs: 200, warmUps: 50 });

  const data = simulatePrices(1000);
  const repeat = async (runs: number) => {
    for (let run = 0; run < runs; run++) await engine.risk({ data });
    return bench.memory(engine);
  };
  const settled = await repeat(200);
  bench.note("memory after 200 runs of risk", settled, " MB");
  bench.target("memory after 1,000 more, against that", (await repeat(1000)) / settled, { atMost: 1.1 });

  const wide = simulatePrices(
    2500,
    Array.from({ length: 500 }, (_, i) => `S${i}`),
  );
  await bench.time("one series' risk, from a table of 500 × 2,500", () =>
    engine.risk({ data: wide, series: ["S0"], models: ["plain-normal"] }),
  );
}
