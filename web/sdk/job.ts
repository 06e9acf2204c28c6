import type { Control } from "./api";
import { unpack } from "./parcel";
import type { Call, Outcome, Part, Step } from "./protocol";

/** What a worker holds of a job that it has opened. */
export interface Share {
  partsAdded: number;
}

/** Quick units go several to a step of about this long, since a worker stands idle while its next is fetched. */
const stepMs = 20;
const partialEveryMs = 250;
/** Partial results may take about one part in this many of a worker's time. */
const partialCostRatio = 10;

/** One call's progress through its steps: open, run each unit, collect. */
export class Job {
  /** The worker time that it has had. The pool serves the job that has had least. */
  servedMs = 0;
  result?: unknown;
  #units?: number;
  #nextUnit = 0;
  #unitMs = Infinity;
  #opening = 0;
  #collecting = false;
  /** Kept to the end, so that any worker can finish the job if another is lost. */
  readonly #parts: Part[] = [];
  #partsShown = 0;
  #partialDue = 0;

  constructor(
    readonly id: number,
    readonly call: Call,
    readonly control: Control,
  ) {}

  /** How many workers it could use now, beyond those that are opening it. */
  get demand(): number {
    return Math.max(0, this.#stepsReady - this.#opening);
  }

  /** Whether it has a step for an idle worker. */
  wants(share: Share | undefined): boolean {
    return (share ? this.#stepsReady : this.demand) > 0;
  }

  get #stepsReady(): number {
    if (this.#units === undefined) return 1;
    return this.#parts.length === this.#units ? Number(!this.#collecting) : this.#units - this.#nextUnit;
  }

  /** Claims the next step for a worker. Only the leading one, which has added most parts, gives partial results. */
  claim(share: Share | undefined, leading: boolean): Step {
    const job = this.id;
    if (!share) {
      this.#opening++;
      return { do: "open", job, ...this.call };
    }
    const partial = this.#parts.length !== this.#units;
    if (partial && !(leading && this.#wantsPartial())) return { do: "run", job, units: this.#claimUnits() };
    const parts = this.#parts.slice(share.partsAdded);
    share.partsAdded = this.#partsShown = this.#parts.length;
    this.#collecting = true;
    return { do: "collect", job, parts, partial };
  }

  /** Takes in a step's outcome, and says whether the job is finished. */
  record(step: Step, outcome: Outcome, tookMs: number): boolean {
    this.servedMs += tookMs;
    if (step.do === "open") this.#opening--;
    if (step.do === "collect" && step.partial) {
      this.#showPartial(outcome.result && unpack(outcome.result), tookMs);
    } else if (outcome.result) {
      this.result = unpack(outcome.result);
      return true;
    } else if (outcome.parts) {
      this.#unitMs = tookMs / outcome.parts.length;
      for (const part of outcome.parts) {
        this.#parts.push(part);
        this.#showProgress();
      }
    } else if (this.#units === undefined) {
      this.#units = outcome.units;
      this.#showProgress();
    }
    return false;
  }

  /** Takes at most half of those left, so that other workers share the end. */
  #claimUnits(): number[] {
    const length = Math.max(1, Math.floor(Math.min(stepMs / this.#unitMs, this.#stepsReady / 2)));
    return Array.from({ length }, () => this.#nextUnit++);
  }

  #showProgress(): void {
    if (!this.control.signal?.aborted) {
      this.control.onProgress?.({ done: this.#parts.length, total: this.#units as number });
    }
  }

  #wantsPartial(): boolean {
    const isNews = this.#parts.length > this.#partsShown;
    return !!this.control.onPartial && isNews && !this.#collecting && performance.now() >= this.#partialDue;
  }

  #showPartial(result: unknown, tookMs: number): void {
    this.#collecting = false;
    this.#partialDue = performance.now() + Math.max(partialEveryMs, partialCostRatio * tookMs);
    if (result) this.control.onPartial?.(result);
  }
}
