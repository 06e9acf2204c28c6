import { type Signal, signal } from "@preact/signals";
import type { Engine, Fix, MessagePart, Operations, Problem as Unmodelled } from "tailgauge";

/** The engine's operations that take a request and give a result. */
export type Operation = Exclude<keyof Operations, `read${string}`>;
export type RequestOf<Op extends Operation> = Operations[Op]["request"];
export type ResultOf<Op extends Operation> = Operations[Op]["result"];

/** A failure, as the engine describes one. */
export interface Problem {
  message: string;
  parts?: MessagePart[];
  series?: string;
  code?: string;
  field?: string;
  choices?: string[];
  problems?: Unmodelled[];
  fix?: Fix;
  file?: string;
}

export const problemOf = (cause: unknown): Problem => (cause instanceof Error ? cause : { message: String(cause) });

export type Status = "running" | "done" | "failed" | "cancelled";

/** One engine call, shared by every component that asks for the same thing. */
export interface Job<Op extends Operation = Operation> {
  readonly operation: Op;
  readonly request: RequestOf<Op>;
  readonly state: Signal<{ status: Status; result?: ResultOf<Op>; error?: Problem }>;
  /** The share done, where the operation reports it. */
  readonly progress: Signal<number | undefined>;
  readonly partial: Signal<ResultOf<Op> | undefined>;
  /** Starts the call unless it has started, and keeps it alive until the returned function is called. */
  hold(wantsPartial: boolean): () => void;
  cancel(): void;
  restart(): void;
}

const keptResults = 24;

/** Runs engine calls: equal requests share one, an unwanted one is cancelled, and recent results are kept. */
export function createRuns(engine: () => Promise<Engine>) {
  const jobs = new Map<string, unknown>();
  const unheld = new Set<string>();
  const names = new WeakMap<object, string>();
  let named = 0;
  /** How many calls are running. */
  const running = signal(0);

  /** Large parts are never changed, so each is written out once. Columns of numbers go by their identity. */
  function nameOf(field: string, part: unknown): string {
    if (typeof part !== "object" || !part) return JSON.stringify(part);
    const name = names.get(part) ?? (field === "data" || "profits" in part ? `#${++named}` : JSON.stringify(part));
    names.set(part, name);
    return name;
  }

  function keyOf(operation: Operation, request: object): string {
    const entries = Object.entries(request).filter(([, value]) => value !== undefined);
    return [operation, ...entries.map(([field, part]) => `${field}=${nameOf(field, part)}`).sort()].join("\n");
  }

  function retire(key: string, keep: boolean) {
    if (keep) unheld.add(key);
    else jobs.delete(key);
    for (const oldest of [...unheld].slice(0, -keptResults)) {
      unheld.delete(oldest);
      jobs.delete(oldest);
    }
  }

  function createJob<Op extends Operation>(key: string, operation: Op, request: RequestOf<Op>): Job<Op> {
    let holders = 0;
    let withPartial = false;
    let control: AbortController | undefined;
    const job: Job<Op> = {
      operation,
      request,
      state: signal({ status: "running" }),
      progress: signal(undefined),
      partial: signal(undefined),
      hold(wantsPartial) {
        holders++;
        withPartial ||= wantsPartial;
        jobs.set(key, job);
        unheld.delete(key);
        if (!control) job.restart();
        // The delay lets the next view take over a call that both need.
        return () => setTimeout(release);
      },
      cancel() {
        if (job.state.peek().status !== "running") return;
        control?.abort();
        job.state.value = { status: "cancelled" };
      },
      restart() {
        control?.abort();
        control = new AbortController();
        job.progress.value = undefined;
        job.state.value = { status: "running" };
        void perform(control.signal);
      },
    };

    function release() {
      if (--holders > 0) return;
      job.cancel();
      retire(key, job.state.peek().status === "done");
    }

    async function perform(signal: AbortSignal) {
      const onProgress = ({ done, total }: { done: number; total: number }) => {
        if (!signal.aborted && total > 0) job.progress.value = done / total;
      };
      const onPartial = (partial: ResultOf<Op>) => {
        if (!signal.aborted) job.partial.value = partial;
      };
      running.value = running.peek() + 1;
      try {
        const call = (await engine())[operation] as (request: object, control: object) => Promise<ResultOf<Op>>;
        const result = await call(request, { signal, onProgress, ...(withPartial && { onPartial }) });
        if (signal.aborted) return;
        job.state.value = { status: "done", result };
        job.partial.value = undefined;
      } catch (cause) {
        if (!signal.aborted) job.state.value = { status: "failed", error: problemOf(cause) };
      } finally {
        running.value = running.peek() - 1;
      }
    }
    return job;
  }

  /** The job for a request. It does not start until it is held. */
  function job<Op extends Operation>(operation: Op, request: RequestOf<Op>): Job<Op> {
    const key = keyOf(operation, request);
    if (!jobs.has(key)) jobs.set(key, createJob(key, operation, request));
    return jobs.get(key) as Job<Op>;
  }

  /** Forgets the results that nothing shows, and the data that they hold on to. */
  function forget() {
    for (const key of unheld) jobs.delete(key);
    unheld.clear();
  }

  return { job, forget, running };
}
