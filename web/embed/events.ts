import { effect } from "@preact/signals";
import type { HeadlineResult } from "tailgauge";
import type { App } from "../app/state/app";
import type { Problem } from "../app/state/runs";
import { isCalculating, jobsOf, settled, shownResults } from "../app/state/shown";
import type { ViewName } from "../app/state/workspace";

/** The operations whose result a view is chiefly about. */
const mainOperations: Record<ViewName, string[]> = {
  risk: ["risk", "bookRisk"],
  backtest: ["backtest", "assess"],
  portfolio: ["risk", "bookRisk"],
  options: ["bookRisk"],
  stress: ["stress"],
  model: ["fit"],
  calculator: ["evaluate"],
  data: [],
};

interface Named {
  operation: string;
  result: object;
}

function emit(element: Element, type: string, detail: object): void {
  element.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}

export function emitFailure(element: Element, { message, code = "bad-request" }: Problem): void {
  emit(element, "failure", { code, message });
}

/** Sends an event each time that the figures come to rest. Returns the function that stops it. */
export function announce(element: Element, app: App): () => void {
  return effect(() => {
    void app.settings.value; // a change that needs no new calculation is announced too
    const unread = app.files.failure.value?.error;
    if (unread) return emitFailure(element, unread);
    if (isCalculating(app) || app.files.reading.value) return;
    const control = new AbortController();
    settled(app, control.signal).then(
      () => emitOutcome(element, app),
      () => {},
    );
    return () => control.abort();
  });
}

function emitOutcome(element: Element, app: App): void {
  const view = app.view.value;
  const results = shownResults(app).map(({ job, result }): Named => ({ operation: job.operation, result }));
  const main = results.find(({ operation }) => mainOperations[view].includes(operation));
  const result = view === "data" && results.length > 0 ? app.loaded.value?.result : main?.result;
  const error = jobsOf(app).find((job) => job.state.value.error)?.state.value.error;
  const headline = view === "risk" && main ? headlineOf(app) : undefined;
  if (result) emit(element, "result", { view, result, results, headline });
  else if (error) emitFailure(element, error);
}

/** The figures of the Risk view's opening sentence, and the model that they come from. */
function headlineOf(app: App) {
  const result = jobsOf(app).find((job) => job.operation === "chooseHeadline")?.state.value.result;
  if (!result) return undefined;
  const { run: _, warnings: __, ...headline } = result as HeadlineResult;
  return headline;
}
