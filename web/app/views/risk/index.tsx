import "./risk.css";
import type { Warning } from "tailgauge";
import {
  Button,
  Empty,
  Notice,
  Outcome,
  ProblemNotice,
  Reproduce,
  useApp,
  useRun,
  useWindow,
  Warnings,
  warningsOf,
} from "../../kit";
import type { App } from "../../state/app";
import { underlyingsOf } from "../../state/workspace";
import { Densities, TermStructure, VolatilityBand } from "./charts";
import { Comparison } from "./comparison";
import { type Figures, figuresOfBook } from "./figures";
import { Caption, Headline } from "./headline";
import { Measures, Stressed } from "./measures";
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
  const run = useRun("bookRisk", window && { ...app.bookRequest(), ...window });
  return (
    <Outcome run={run} doing="Repricing the book">
      {(result) => (
        <>
          <Report figures={figuresOfBook(result)} horizon={result.horizon} />
          <Reproduce run={run} />
        </>
      )}
    </Outcome>
  );
}

/** The reader's warnings about what is held. A bad value outside the window still bears on the backtest and stress. */
function readingWarnings(app: App, shown: readonly Warning[]): Warning[] {
  const held = {
    series: [app.series.value],
    portfolio: Object.keys(app.portfolio.value.weights),
    book: underlyingsOf(app.book.value),
  }[app.subject.value];
  const all = app.loaded.value?.result.warnings ?? [];
  const isSummary = ({ code }: Warning) => all.some((other) => other.code === code && other.series);
  return all
    .filter((warning) => (warning.series ? held.includes(warning.series) : !isSummary(warning)))
    .filter(({ code, series }) => !shown.some((other) => other.code === code && other.series === series));
}

function Report({ figures, horizon = 1 }: { figures: Figures; horizon?: number }) {
  const app = useApp();
  const { answer, pairs, backtest, run } = useAnswer(app.subject.value, figures, horizon);
  if (run.error) return <ProblemNotice error={run.error} onRetry={run.restart} />;
  if (!answer) return <div class="outcome-wait" />;

  const own = warningsOf(figures.warnings, answer.model).map((warning) => ({ ...warning, models: undefined }));
  const all = [...own, ...warningsOf(figures.warnings), ...readingWarnings(app, figures.warnings)];
  // That a fit was kept to true densities tells how the model works, and is no reason to doubt its figure.
  const remark = own.find(({ code }) => code === "constrained-density");
  const warnings = all.filter((warning) => warning !== remark);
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
        <div class="risk-grounds">
          <Choice answer={answer} remark={remark?.message} />
          <TrackRecord answer={answer} backtest={backtest} />
          <Stressed figures={figures} />
        </div>
      </section>
      <Comparison {...{ figures, pairs, answer, backtest }} />
      {curves && (
        <div class="columns">
          <Densities {...{ figures, answer, pairs, curves }} />
          <VolatilityBand figures={figures} curves={curves} />
        </div>
      )}
      <TermStructure figures={figures} answer={answer} />
    </>
  );
}
