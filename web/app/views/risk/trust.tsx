import { Badge, Button, ModelName, Notice, ProblemNotice, Progress, useApp, type useBacktest } from "../../kit";
import type { Answer } from "./use-answer";

export type Backtest = ReturnType<typeof useBacktest>;

export const recordOf = ({ run }: Backtest, model: string, confidence: number) =>
  run.fresh?.rows.find((row) => row.model === model && row.confidence === confidence);

export const adviceOf = ({ run }: Backtest, confidence: number) =>
  run.fresh?.recommended?.find((advice) => advice.confidence === confidence);

/** Which model the headline comes from, and why. */
export function Choice({ answer, remark }: { answer: Answer; remark?: string }) {
  return (
    <div class="stack tight">
      <h3>The model</h3>
      <strong>
        <ModelName model={answer.model} label={answer.label} />
      </strong>
      <p>{answer.grounds}</p>
      {remark && <p class="note">{remark}</p>}
      {answer.passedOver && <Notice tone="caution">{answer.passedOver}</Notice>}
    </div>
  );
}

/** How the headline's model has fared on this data, or how far the backtest has got. */
export function TrackRecord({ answer, backtest }: { answer: Answer; backtest: Backtest }) {
  const app = useApp();
  const { record } = answer;
  return (
    <div class="stack tight risk-record">
      <h3>Its record on this data</h3>
      <div class="row">
        <Standing answer={answer} />
        {record && (
          <button type="button" class="link" onClick={() => app.show("backtest")}>
            See the backtest
          </button>
        )}
      </div>
      {record && <p>{record.summary}</p>}
      <BacktestStatus backtest={backtest} />
    </div>
  );
}

export function Standing({ answer: { status, basis } }: { answer: Answer }) {
  if (status === "untested")
    return <Badge tone="caution">{basis === "chosen" ? "Untested" : "Untested default"}</Badge>;
  if (status === "passed") return <Badge tone="good">Passed its backtest</Badge>;
  return <Badge tone="bad">{status === "least-bad" ? "Least bad: every model failed" : "Failed its backtest"}</Badge>;
}

function BacktestStatus({ backtest: { plan, run, full, setFull } }: { backtest: Backtest }) {
  const error = plan.error ?? run.error;
  if (error) return <ProblemNotice error={error} onRetry={run.restart} />;
  if (run.status === "cancelled") {
    return (
      <div class="row">
        <p>The backtest was cancelled.</p>
        <Button onClick={run.restart}>Run it</Button>
      </div>
    );
  }
  if (run.status === "running") {
    return (
      <>
        <p>Every model is being tested on the history.</p>
        <Progress doing="Backtesting" share={run.progress} onCancel={full ? () => setFull(false) : run.cancel} />
      </>
    );
  }
  const note = (run.fresh?.plan ?? plan.fresh)?.note;
  if (!note) return null;
  return (
    <p class="note">
      {note}{" "}
      {Boolean(plan.fresh?.fullDays) && !full && (
        <button type="button" class="link" onClick={() => setFull(true)}>
          Run it in full
        </button>
      )}
    </p>
  );
}
