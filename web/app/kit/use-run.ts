import type { ReadonlySignal, Signal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { useApp } from "../state/context";
import type { Job, Operation, Problem, RequestOf, ResultOf, Status } from "../state/runs";

export interface Run<Op extends Operation> {
  operation: Op;
  /** Idle while there is no request. */
  status: Status | "idle";
  /** The newest result. While the status is not "done" it belongs to an earlier request, and is stale. */
  result: ResultOf<Op> | undefined;
  /** The request that the result belongs to. */
  request: RequestOf<Op> | undefined;
  /** The result, only if it is that of the present request. */
  fresh: ResultOf<Op> | undefined;
  /** The result so far, if asked for. */
  partial: ResultOf<Op> | undefined;
  progress: ReadonlySignal<number | undefined> | undefined;
  error: Problem | undefined;
  cancel(): void;
  restart(): void;
}

let placesGiven = 0;

/**
 * Calls the engine whenever the request's content changes, cancelling the call before. The request need not be
 * memoised. Components that ask for the same thing share one call, and recent results come back at once.
 */
export function useRun<Op extends Operation>(
  operation: Op,
  request: RequestOf<Op> | undefined | false,
  { partial = false } = {},
): Run<Op> {
  const { runs, jobs, loaded } = useApp();
  const job = request ? runs.job(operation, request) : undefined;
  // A backtest that one view starts may be watched from another, and cannot be asked for partial results later.
  useLayoutEffect(() => job?.hold(partial || operation === "backtest"), [job]);
  const place = useMemo(() => ++placesGiven, []);
  useLayoutEffect(() => job && enlist(jobs, place, job as unknown as Job), [job]);

  const state = job?.state.value;
  const sources = loaded.value?.sources;
  const last = useRef<{ result?: ResultOf<Op>; request?: RequestOf<Op>; sources?: unknown }>({});
  if (state?.status === "done") last.current = { result: state.result, request: job?.request, sources };
  // Figures from before an error, or from other files, are not worth showing even dimmed.
  if (state?.status === "failed" || last.current.sources !== sources) last.current = {};

  return {
    operation,
    status: state?.status ?? "idle",
    result: last.current.result,
    request: last.current.request,
    fresh: state?.result,
    partial: partial ? job?.partial.value : undefined,
    progress: job?.progress,
    error: state?.error,
    cancel: () => job?.cancel(),
    restart: () => job?.restart(),
  };
}

function enlist(jobs: Signal<Record<number, Job>>, place: number, job: Job): () => void {
  jobs.value = { ...jobs.peek(), [place]: job };
  return () => {
    const { [place]: _, ...others } = jobs.peek();
    jobs.value = others;
  };
}
