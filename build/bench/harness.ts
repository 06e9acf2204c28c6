// What a benchmark is given. A benchmark is a file NAME.bench.ts here whose default export takes a Bench.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Page } from "playwright-core";
import { createEngine, type Engine } from "tailgauge";
import { simulateReturns } from "../../web/test/market";
import { installPackages, succeeds } from "../system";

/** The programs that we are compared with: how to run a script, and the Debian package. */
const peers = {
  gretl: { command: "gretlcli", flags: ["-b", "-q"], script: "peer.inp", probe: ["--version"], debian: "gretl" },
  fGarch: {
    command: "Rscript",
    flags: [],
    script: "peer.R",
    probe: ["-e", "library(fGarch)"],
    debian: "r-cran-fgarch",
  },
  numpy: {
    command: process.env.PYTHON ?? "/usr/bin/python3",
    flags: [],
    script: "peer.py",
    probe: ["-c", "import scipy"],
    debian: "python3-scipy libopenblas0-pthread",
  },
  QuantLib: {
    command: process.env.PYTHON ?? "/usr/bin/python3",
    flags: [],
    script: "peer.py",
    probe: ["-c", "import QuantLib"],
    debian: "quantlib-python",
  },
};

/** Runs a script on one thread, in a folder that holds the given files, and returns what it printed. */
export type Peer = (script: string, files?: Record<string, string | Uint8Array>) => string;

export interface Timing<Value = unknown> {
  /** Median milliseconds by the clock. */
  wall: number;
  /** Median milliseconds of processor time, over all threads. */
  cpu: number;
  value: Value;
}

const rounds = 5;

export class Bench {
  readonly missed: string[] = [];
  readonly skipped: string[] = [];
  readonly #engines: Engine[] = [];

  /** `csv` is the path of a file of prices, if one was given. */
  constructor(readonly csv?: string) {}

  /** A fresh engine, closed when the benchmark ends. */
  async engine(workers = 1): Promise<Engine> {
    const engine = await createEngine({ workers });
    this.#engines.push(engine);
    return engine;
  }

  /** The newest `count` log returns of the file's first series (fewer, if it is short), or else simulated ones. */
  async returns(count: number): Promise<Float64Array> {
    if (!this.csv) return simulateReturns(count)[0] as Float64Array;
    const engine = await this.engine();
    const [series] = (await engine.read({ name: basename(this.csv), content: readFileSync(this.csv) })).series;
    engine.close();
    if (series?.kind !== "prices") throw new Error(`The first series of ${this.csv} must be prices.`);
    const prices = series.values.filter((price) => price > 0);
    return prices
      .slice(1)
      .map((price, t) => Math.log(price / (prices[t] as number)))
      .slice(-count);
  }

  /** Times some work and prints it. Warm-up runs let V8 optimise the wasm first. */
  async time<Value>(label: string, work: () => Value, { runs = 5, warmUps = 1 } = {}): Promise<Timing<Awaited<Value>>> {
    for (let run = 0; run < warmUps; run++) await work();
    const timing = await timed(work, runs);
    this.note(label, `${short(timing.wall)} ms (CPU ${short(timing.cpu)} ms)`);
    return timing;
  }

  /**
   * Holds the median ratio of a peer's milliseconds to ours to a target, and returns the peer's median.
   * The two take turns, since a shared machine's speed drifts by more than the margin.
   */
  async race(
    label: string,
    atLeast: number,
    ours: () => Promise<number>,
    theirs: () => number | Promise<number>,
  ): Promise<number> {
    const turns: { our: number; their: number }[] = [];
    for (let round = 0; round < rounds; round++) turns.push({ our: await ours(), their: await theirs() });
    const ratios = turns.map(({ our, their }) => their / our);
    const [our, their] = [median(turns.map((turn) => turn.our)), median(turns.map((turn) => turn.their))];
    this.target(label, median(ratios), { atLeast });
    this.note(`  ${short(our)} ms against ${short(their)} ms; by round`, ratios.map(short).join(", "));
    return their;
  }

  /** The most wasm memory that any one of an engine's workers has held, in MB. */
  memory(engine: Engine): number {
    return (Reflect.get(engine, Symbol.for("tailgauge.pool")) as { peakMemory: number }).peakMemory / 1e6;
  }

  note(label: string, value: string | number, unit = ""): void {
    console.log(`  ${label.padEnd(64)} ${typeof value === "number" ? short(value) : value}${unit}`);
  }

  /** Prints a figure beside its target, and counts a miss. */
  target(
    label: string,
    value: number,
    { atLeast, atMost, unit = "×" }: { atLeast?: number; atMost?: number; unit?: string },
  ): void {
    const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
    const bound = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
    this.note(label, `${short(value)}${unit}   ${met ? "met" : "MISSED"}: ${bound}${unit}`);
    if (!met) this.missed.push(label);
  }

  /** A peer, installed if it is missing and can be. Otherwise this says how to get it, and returns nothing. */
  peer(name: keyof typeof peers): Peer | undefined {
    const { command, flags, script, probe, debian } = peers[name];
    if (!succeeds(command, probe) && !(installPackages(debian.split(" ")) && succeeds(command, probe))) {
      this.note(`${name} is missing`, `sudo apt-get install ${debian}`);
      this.skipped.push(name);
      return undefined;
    }
    return (text, files = {}) => {
      const cwd = mkdtempSync(join(tmpdir(), "tailgauge-bench-"));
      try {
        for (const [file, content] of Object.entries({ ...files, [script]: text }))
          writeFileSync(join(cwd, file), content);
        const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
        return execFileSync(command, [...flags, join(cwd, script)], { cwd, env, encoding: "utf8", maxBuffer: 2 ** 28 });
      } finally {
        rmSync(cwd, { recursive: true });
      }
    };
  }

  closeEngines(): void {
    for (const engine of this.#engines.splice(0)) engine.close();
  }
}

/** Times some runs of a piece of work. */
export async function timed<Value>(work: () => Value, runs: number): Promise<Timing<Awaited<Value>>> {
  const timings: Timing<Awaited<Value>>[] = [];
  for (let run = 0; run < runs; run++) {
    const [began, used] = [performance.now(), process.cpuUsage()];
    const value = await work();
    const { user, system } = process.cpuUsage(used);
    timings.push({ wall: performance.now() - began, cpu: (user + system) / 1000, value });
  }
  const [wall, cpu] = [median(timings.map((one) => one.wall)), median(timings.map((one) => one.cpu))];
  return { wall, cpu, value: timings.at(-1)?.value as Awaited<Value> };
}

/** Waits for an element, looking at each frame. A locator looks only twice a second after its first tries. */
export function shown(page: Page, selector: string): Promise<unknown> {
  return page.waitForFunction((wanted) => document.querySelector(wanted) !== null, selector);
}

/** The milliseconds that a gretl script prints, by the faster of its two GARCH algorithms. */
export function fasterGarch(gretl: Peer, script: (option: string) => string, files: Record<string, string>): number {
  return Math.min(...["", "--fcp"].map((option) => printed(gretl(script(option), files), "ms")));
}

/** The number that a peer printed after "NAME=". */
export function printed(output: string, name: string): number {
  const found = [...output.matchAll(new RegExp(`^\\s*${name}=\\s*([-+.\\de]+)`, "gim"))].at(-1);
  if (!found) throw new Error(`The peer printed no ${name}:\n${output.slice(-2000)}`);
  return Number(found[1]);
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

function short(value: number): string {
  return value.toLocaleString(
    "en-US",
    Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );
}
