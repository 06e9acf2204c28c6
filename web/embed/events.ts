import { effect } from "@preact/signals";
import type { BacktestResult, BookRiskResult, RiskResult } from "tailgauge";
import type { App } from "../app/state/app";
import type { Problem } from "../app/state/runs";
import type { Settings } from "../app/state/settings";
import { isCalculating, jobsOf, settled, shownResults } from "../app/state/shown";
import type { ViewName } from "../app/state/workspace";
import { answerOf, figuresOfBook, pairsOf } from "../app/views/risk/answer";

/** The operations whose result a view is chiefly about. */
const mainOperations: Record<ViewName, string[]> = {
  risk: ["risk", "bookRisk"],
  backtest: ["backtest", "assess"],
  portfolio: ["risk"],
  options: ["bookRisk"],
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
    const settings = app.settings.value;
    const unread = app.files.failure.value?.error;
    if (unread) return emitFailure(element, unread);
    if (isCalculating(app) || app.files.reading.value) return;
    const control = new AbortController();
    settled(app, control.signal).then(
      () => emitOutcome(element, app, settings),
      () => {},
    );
    return () => control.abort();
  });
}

function emitOutcome(element: Element, app: App, settings: Settings): void {
  const view = app.view.value;
  const results = shownResults(app).map(({ job, result }): Named => ({ operation: job.operation, result }));
  const main = results.find(({ operation }) => mainOperations[view].includes(operation));
  const result = view === "data" && results.length > 0 ? app.loaded.value?.result : main?.result;
  const error = jobsOf(app).find((job) => job.state.value.error)?.state.value.error;
  const headline = view === "risk" && main ? headlineOf(main, results, settings) : undefined;
  if (result) emit(element, "result", { view, result, results, headline });
  else if (error) emitFailure(element, error);
}

/** The figures of the Risk view's opening sentence, and the model that they come from. */
function headlineOf({ operation, result }: Named, results: Named[], settings: Settings) {
  const { rows } = operation === "risk" ? (result as RiskResult) : figuresOfBook(result as BookRiskResult);
  const backtest = results.find((each) => each.operation === "backtest")?.result as BacktestResult | undefined;
  const advice = backtest?.recommended?.find(({ confidence }) => confidence === settings.confidence);
  const answer = answerOf(pairsOf(rows, settings), settings.model, advice);
  if (!answer) return undefined;
  const { model, label, basis, forVaR, forES } = answer;
  return { model, label, basis, var: forVaR.var, varAmount: forVaR.varAmount, es: forES.es, esAmount: forES.esAmount };
}
