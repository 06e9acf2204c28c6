import type { Control } from "./api";
import { fail, type TailgaugeError } from "./errors";
import { Job, type Share } from "./job";
import type { Call, Step } from "./protocol";
import { type Spawn, Thread } from "./thread";

/** Work waits this long for a worker before another is started: most calls are over sooner than a start. */
const patienceMs = 30;
/** A running WebAssembly call cannot be interrupted. One that outlasts its cancellation by this is terminated. */
const graceMs = 400;
/** WebAssembly memory never shrinks, so a worker that has grown past this is retired when it falls idle. */
const retireBytes = 400 * 2 ** 20;

interface Member {
  thread: Thread;
  ready: boolean;
  shares: Map<Job, Share>;
  working?: Job;
  deadline?: ReturnType<typeof setTimeout>;
}

interface Caller {
  resolve(result: unknown): void;
  reject(error: unknown): void;
  abort(): void;
}

/** Spreads calls over workers that share one compiled module. */
export class Pool {
  /** The most WebAssembly memory that any one worker has held. */
  peakMemory = 0;
  readonly #members = new Set<Member>();
  readonly #jobs = new Map<Job, Caller>();
  #lastId = 0;
  #closed = false;
  #growth?: ReturnType<typeof setTimeout>;

  constructor(
    readonly module: Promise<WebAssembly.Module>,
    private readonly spawn: Spawn,
    private size: number,
  ) {}

  /** Starts the first worker, while the module may still be loading. */
  async start(): Promise<void> {
    await this.#hire();
    this.#dispatch();
  }

  run(call: Call, control: Control): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw fail("bad-request", "This engine is closed. Call createEngine() for another.");
      if (control.signal?.aborted) throw cancelled();
      const job = new Job(++this.#lastId, call, control);
      const abort = () => this.#end(job, { error: cancelled() });
      control.signal?.addEventListener("abort", abort);
      this.#jobs.set(job, { resolve, reject, abort });
      this.#dispatch();
    });
  }

  /** Starts a worker outside the pool, which no cancellation terminates. */
  async detached(): Promise<Thread> {
    const thread = new Thread(this.spawn);
    await thread.ask({ do: "start", module: await this.module });
    return thread;
  }

  close(): void {
    this.#closed = true;
    for (const { thread } of this.#members) thread.stop();
    this.#endAll(fail("cancelled", "The engine was closed before the calculation finished."));
    clearTimeout(this.#growth);
  }

  async #hire(): Promise<void> {
    const member: Member = { thread: new Thread(this.spawn), ready: false, shares: new Map() };
    this.#members.add(member);
    try {
      await member.thread.ask({ do: "start", module: await this.module });
      member.ready = true;
    } catch (error) {
      member.thread.stop();
      this.#members.delete(member);
      throw error;
    }
  }

  /** Where no more workers can be had, the pool makes do with those that it has. */
  async #hireMore(): Promise<void> {
    try {
      await this.#hire();
    } catch (error) {
      if (this.#members.size > 0) this.size = this.#members.size;
      else this.#endAll(error);
    }
    this.#dispatch();
  }

  #dispatch(): void {
    if (this.#closed) return;
    for (const member of this.#members) {
      const { thread, working, shares } = member;
      if (!working && shares.size === 0 && thread.memory > retireBytes) thread.stop();
      if (thread.alive) thread.hold(this.#jobs.size > 0);
      else this.#members.delete(member);
    }
    for (const job of this.#queue()) {
      for (let member = this.#idleFor(job); member; member = this.#idleFor(job)) {
        void this.#work(member, job);
      }
    }
    this.#planGrowth();
  }

  /** The job that has had least comes first, so a quick call waits for one step at most. */
  #queue(): Job[] {
    return [...this.#jobs.keys()].sort((a, b) => a.servedMs - b.servedMs);
  }

  /** Of the idle workers, the one that holds most of the job; else the oldest. */
  #idleFor(job: Job): Member | undefined {
    const idle = [...this.#members].filter(
      ({ ready, working, shares }) => ready && !working && job.wants(shares.get(job)),
    );
    return idle.sort((a, b) => partsAdded(b, job) - partsAdded(a, job))[0];
  }

  #shortfall(): number {
    const demand = [...this.#jobs.keys()].reduce((sum, job) => sum + job.demand, 0);
    const starting = [...this.#members].filter(({ ready }) => !ready).length;
    return Math.min(demand - starting, this.size - this.#members.size);
  }

  #planGrowth(): void {
    if (this.#shortfall() <= 0) {
      clearTimeout(this.#growth);
      this.#growth = undefined;
    } else if (this.#members.size === 0) {
      void this.#hireMore();
    } else {
      this.#growth ??= setTimeout(() => {
        this.#growth = undefined;
        for (let wanted = this.#shortfall(); wanted > 0; wanted--) void this.#hireMore();
      }, patienceMs);
    }
  }

  async #work(member: Member, job: Job): Promise<void> {
    const leading = [...this.#members].every((other) => partsAdded(other, job) <= partsAdded(member, job));
    const step = job.claim(member.shares.get(job), leading);
    if (step.do === "open") member.shares.set(job, { partsAdded: 0 });
    member.working = job;
    await this.#perform(member, job, step);
    member.working = undefined;
    clearTimeout(member.deadline);
    this.peakMemory = Math.max(this.peakMemory, member.thread.memory);
    if (!this.#jobs.has(job)) release(member, job);
    this.#dispatch();
  }

  async #perform(member: Member, job: Job, step: Step): Promise<void> {
    const began = performance.now();
    try {
      const outcome = await member.thread.ask(step);
      if (!this.#jobs.has(job) || !job.record(step, outcome, performance.now() - began)) return;
      member.shares.delete(job); // the worker has closed it
      this.#end(job);
    } catch (error) {
      this.#end(job, { error });
    }
  }

  #end(job: Job, failure?: { error: unknown }): void {
    const caller = this.#jobs.get(job);
    if (!caller) return;
    this.#jobs.delete(job);
    job.control.signal?.removeEventListener("abort", caller.abort);
    for (const member of this.#members) {
      if (member.working === job) member.deadline = setTimeout(() => member.thread.stop(), graceMs);
      else release(member, job);
    }
    if (failure) caller.reject(failure.error);
    else caller.resolve(job.result);
  }

  #endAll(error: unknown): void {
    for (const job of this.#jobs.keys()) this.#end(job, { error });
  }
}

function partsAdded(member: Member, job: Job): number {
  return member.shares.get(job)?.partsAdded ?? -1;
}

function release(member: Member, job: Job): void {
  if (member.shares.delete(job)) member.thread.tell({ do: "close", job: job.id });
}

function cancelled(): TailgaugeError {
  return fail("cancelled", "The calculation was cancelled.");
}
