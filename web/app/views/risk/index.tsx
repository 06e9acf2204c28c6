import "./risk.css";
import {
  Button,
  Empty,
  Notice,
  Outcome,
  Reproduce,
  useApp,
  useBacktest,
  useRun,
  useWindow,
  Warnings,
  warningsOf,
} from "../../kit";
import { answerOf, type Figures, figuresOfBook, pairsOf } from "./answer";
import { Densities, TermStructure, VolatilityBand } from "./charts";
import { Comparison } from "./comparison";
import { Caption, Headline } from "./headline";
import { Measures, Stressed } from "./measures";
import { adviceOf, Choice, TrackRecord } from "./trust";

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
          <Report figures={result} horizon={horizon} />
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

const rechecked = ["suspect-jump", "stale-prices", "date-gap"];

function Report({ figures, horizon = 1 }: { figures: Figures; horizon?: number }) {
  const app = useApp();
  const settings = app.settings.value;
  const backtest = useBacktest(app.subject.value);
  const pairs = pairsOf(figures.rows, settings);
  const answer = answerOf(pairs, settings.model, adviceOf(backtest, settings.confidence));
  if (!answer) return <div class="outcome-wait" />;

  // The engine checks the values in the window again by itself; only what the reader alone saw is added.
  const ofReading = (app.loaded.value?.result.warnings ?? []).filter(({ code }) => !rechecked.includes(code));
  const own = warningsOf(figures.warnings, answer.model).map((warning) => ({ ...warning, models: undefined }));
  const warnings = [...own, ...warningsOf(figures.warnings), ...ofReading];
  const missing = answer.forVaR.var !== null && (answer.forES.reason ?? answer.forVaR.reason);
  const { curves } = figures;
  return (
    <>
      <section class="panel">
        <div class="risk-answer">
          <div class="stack">
            <Caption figures={figures} />
            <Headline figures={figures} answer={answer} horizon={horizon} />
          </div>
          <Measures pair={answer} unit={figures.unit} />
        </div>
        {missing && <Notice tone="caution">{missing}</Notice>}
        <Warnings warnings={warnings} />
        <div class="risk-grounds">
          <Choice answer={answer} backtest={backtest} />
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
