import type { BacktestRow } from "tailgauge";
import {
  Badge,
  Button,
  format,
  ModelName,
  Notice,
  ProblemNotice,
  Progress,
  type Tone,
  useApp,
  type useBacktest,
} from "../../kit";
import type { Answer } from "./answer";

export type Backtest = ReturnType<typeof useBacktest>;

const verdicts: Record<string, [Tone, string]> = {
  pass: ["good", "Passed"],
  "too-many": ["bad", "Too many"],
  "too-few": ["caution", "Too few"],
  clustered: ["bad", "Clustered"],
};

export function Verdict({ record }: { record: BacktestRow | undefined }) {
  if (!record?.verdict) return null;
  const [tone, words] = verdicts[record.verdict] ?? ["plain", record.verdict];
  return <Badge tone={tone}>{words}</Badge>;
}

export const recordOf = ({ run }: Backtest, model: string, confidence: number) =>
  run.fresh?.rows.find((row) => row.model === model && row.confidence === confidence);

export const adviceOf = ({ run }: Backtest, confidence: number) =>
  run.fresh?.recommended?.find((advice) => advice.confidence === confidence);

/** Which model the headline comes from, why, and how it has fared on this data. */
export function Trust({ answer, backtest }: { answer: Answer; backtest: Backtest }) {
  const app = useApp();
  const { confidence } = answer.forVaR;
  const advice = adviceOf(backtest, confidence);
  const record = recordOf(backtest, answer.model, confidence);
  const why = {
    recommended: advice?.reason,
    chosen:
      advice &&
      (advice.model === answer.model
        ? "The backtest recommends it too."
        : `The backtest recommends “${advice.label}”.`),
    default: undefined,
  }[answer.basis];
  return (
    <div class="stack tight risk-trust">
      <div class="row">
        <strong>
          <ModelName model={answer.model} label={answer.label} />
        </strong>
        {answer.basis === "chosen" && <Badge tone="accent">Your choice</Badge>}
        <Standing answer={answer} record={record} />
      </div>
      {why && <p>{why}</p>}
      {record && <p>{record.summary}</p>}
      {answer.passedOver && (
        <Notice tone="caution">
          {`“${answer.passedOver.label}” would lead, but gives no figure. ${answer.passedOver.forVaR.reason ?? ""}`}
        </Notice>
      )}
      <BacktestStatus backtest={backtest} />
      {record && (
        <div class="row">
          <Button onClick={() => app.show("backtest")}>See the backtest</Button>
          <FullRun backtest={backtest} />
        </div>
      )}
    </div>
  );
}

function Standing({ answer, record }: { answer: Answer; record: BacktestRow | undefined }) {
  if (!record?.verdict)
    return <Badge tone="caution">{answer.basis === "chosen" ? "Untested" : "Untested default"}</Badge>;
  if (record.verdict === "pass") return <Badge tone="good">Passed its backtest</Badge>;
  return (
    <Badge tone="bad">{answer.basis === "recommended" ? "Least bad: every model failed" : "Failed its backtest"}</Badge>
  );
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
      <div class="risk-testing">
        <p>Every model is being tested on {format.plural(plan.fresh?.days ?? 0, "past period")} of this data.</p>
        <Progress doing="Backtesting" share={run.progress} onCancel={full ? () => setFull(false) : run.cancel} />
      </div>
    );
  }
  const note = (run.fresh?.plan ?? plan.fresh)?.note;
  return note ? <p class="note">{note}</p> : null;
}

function FullRun({ backtest: { run, full, setFull } }: { backtest: Backtest }) {
  const plan = run.fresh?.plan;
  if (full || !plan?.note) return null;
  return <Button onClick={() => setFull(true)}>Run it in full ({format.duration(plan.fullSeconds)})</Button>;
}
