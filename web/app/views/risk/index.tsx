import "./risk.css";
import {
  Button,
  Empty,
  format,
  Notice,
  Outcome,
  ProblemNotice,
  Reproduce,
  useApp,
  useRun,
  useWindow,
  Warnings,
} from "../../kit";
import { VolatilityOffer } from "../options/volatility";
import { BookOutcome } from "../positions/checklist";
import { SinceLastSave } from "./change";
import { Densities, TermStructure, VolatilityBand } from "./charts";
import { Comparison } from "./comparison";
import { doubtsOf } from "./doubts";
import { type Figures, figuresOfBook } from "./figures";
import { Caption, Headline } from "./headline";
import { Measures, Stressed } from "./measures";
import { useRivals } from "./rivals";
import { Choice, TrackRecord } from "./trust";
import { useAnswer } from "./use-answer";

export function RiskView() {
  const app = useApp();
  const subject = app.subject.value;
  if (app.ready(subject)) return subject === "book" ? <BookRisk /> : <HoldingRisk key={subject} subject={subject} />;
  const [view, title] = subject === "book" ? (["options", "Options"] as const) : (["portfolio", "Portfolio"] as const);
  return (
    <Empty title="Nothing is held" text={`Add positions in the ${title} view, or pick a series under Position.`}>
      <Button onClick={() => app.show(view)}>Go to {title}</Button>
    </Empty>
  );
}

function HoldingRisk({ subject }: { subject: "series" | "portfolio" }) {
  const app = useApp();
  const window = useWindow(subject);
  const extras = (app.settings.value.horizon ?? 1) > 1 ? { termStructure: true } : { intervals: true };
  const run = useRun(
    "risk",
    window && { ...app.riskRequest(subject), ...window, ...extras, stressed: true, curves: true },
  );
  return (
    <Outcome run={run} doing="Fitting the models">
      {(result, { horizon }) => (
        <>
          <Report figures={{ ...result, unit: app.unitOf(subject, result.unit) }} horizon={horizon} />
          <Reproduce run={run} />
        </>
      )}
    </Outcome>
  );
}

function BookRisk() {
  const app = useApp();
  const window = useWindow("book");
  const run = useRun("bookRisk", window && { ...app.bookRequest(), ...window, breakdown: false });
  return (
    <BookOutcome run={run}>
      {(result) => (
        <>
          <Report figures={figuresOfBook(result)} horizon={result.horizon} />
          <Reproduce run={run} />
        </>
      )}
    </BookOutcome>
  );
}

function Report({ figures, horizon = 1 }: { figures: Figures; horizon?: number }) {
  const app = useApp();
  const { answer, pairs, backtest, run } = useAnswer(app.subject.value, figures, horizon);
  const rivals = useRivals(pairs, answer?.model ?? "");
  if (run.error) return <ProblemNotice error={run.error} onRetry={run.restart} />;
  if (!answer) return <div class="outcome-wait" />;

  const { warnings, elsewhere, remark } = doubtsOf(app, figures, answer.model);
  const missing = answer.var !== null && answer.reason;
  const { curves } = figures;
  return (
    <>
      <section class={`panel outcome-figures ${run.fresh ? "" : "stale"}`} aria-busy={run.status === "running"}>
        <div class="risk-answer">
          <div class="stack">
            <Caption figures={figures} />
            <Headline answer={answer} />
          </div>
          <Measures pair={answer} unit={figures.unit} />
        </div>
        {missing && <Notice tone="caution">{missing}</Notice>}
        <Warnings warnings={warnings} />
        {app.subject.value === "book" && <VolatilityOffer />}
        <div class="risk-grounds">
          <Choice answer={answer} remark={remark?.message} />
          <TrackRecord answer={answer} backtest={backtest} />
          <Stressed figures={figures} />
        </div>
        {elsewhere.length > 0 && (
          <p class="note">
            Rows outside the window have {format.plural(elsewhere.length, "finding")}, which may bear on the backtest.{" "}
            <button type="button" class="link" onClick={() => app.show("data")}>
              See the data
            </button>
          </p>
        )}
      </section>
      <SinceLastSave answer={answer} onPaper />
      <Comparison {...{ figures, rivals, answer, backtest }} />
      {curves && (
        <div class="columns">
          <Densities {...{ figures, answer, curves }} pairs={rivals.shown} />
          <VolatilityBand figures={figures} curves={curves} />
        </div>
      )}
      <TermStructure figures={figures} answer={answer} />
    </>
  );
}
