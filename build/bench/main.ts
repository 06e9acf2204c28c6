// `make bench [B=NAME,...] [CSV=FILE]`
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { filesUnder } from "../files";
import { Bench } from "./harness";

const { values } = parseArgs({ options: { only: { type: "string" }, csv: { type: "string" } } });
const all = filesUnder("build/bench").flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const chosen = values.only ? values.only.split(",") : all;
for (const name of chosen.filter((one) => !all.includes(one))) {
  console.error(`There is no benchmark "${name}". The choices are ${all.join(", ")}.`);
  process.exit(2);
}

const bench = new Bench(values.csv || undefined);
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}, ${bench.csv ?? "simulated data"}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  const { default: run } = (await import(`./${name}.bench.ts`)) as { default: (bench: Bench) => Promise<void> };
  await run(bench);
  bench.closeEngines();
}

if (bench.skipped.length > 0) console.log(`\nNot compared with: ${[...new Set(bench.skipped)].join(", ")}`);
console.log(bench.missed.length > 0 ? `\nMissed:\n  ${bench.missed.join("\n  ")}` : "\nEvery target measured is met.");
process.exitCode = bench.missed.length > 0 ? 1 : 0;
