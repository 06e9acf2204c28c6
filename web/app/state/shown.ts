import type { Run, Warning } from "tailgauge";
import type { App } from "./app";
import type { Job } from "./runs";

/** A calculation that a calculator's figures come from. */
export interface Shown {
  job: Job;
  result: { run: Run; warnings?: Warning[] };
}

/** The calls behind what is drawn, once each. A view's main call comes before those of its parts. */
export const jobsOf = ({ jobs }: App) => [...new Set(Object.values(jobs.value))];

const auxiliary = ["models", "planBacktest", "chooseHeadline"];

/** The finished calculations, less those that only prepare others or choose among them. */
export function shownResults(app: App): Shown[] {
  return jobsOf(app).flatMap((job) => {
    const result = job.state.value.result as Shown["result"] | undefined;
    return result && !auxiliary.includes(job.operation) ? [{ job, result }] : [];
  });
}

export const isCalculating = (app: App) => jobsOf(app).some((job) => job.state.value.status === "running");

const pauseMs = 60;

/** Waits until nothing is being calculated. One result often starts the next call, so a single lull is not enough. */
export async function settled(app: App, signal: AbortSignal): Promise<void> {
  for (let lulls = 0; lulls < 2; lulls = isCalculating(app) ? 0 : lulls + 1) {
    await new Promise((later) => setTimeout(later, pauseMs));
    signal.throwIfAborted();
  }
}
