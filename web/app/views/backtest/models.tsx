import type { ComponentChildren } from "preact";
import type { BacktestResult } from "tailgauge";
import {
  Button,
  Empty,
  Fold,
  format,
  Outcome,
  ProblemNotice,
  Reproduce,
  type Run,
  SelectField,
  useApp,
  useBacktest,
  useRun,
  useViewData,
} from "../../kit";
import { Advice } from "./advice";
import { OutcomesChart, ParametersChart } from "./charts";
import { ExceptionLog } from "./log";
import { type Period, PeriodFields } from "./period";
import { Ranking, Years } from "./ranking";
import { ranked } from "./record";
import { AllTests } from "./tests";

/** The backtest that the Risk view relies on, or the same over a period of the user's choice. */
export function ModelsBacktest({ switcher }: { switcher: ComponentChildren }) {
  const app = useApp();
  const [period, setPeriod] = useViewData<Period>("backtest-period", { from: undefined, to: undefined });
  const { plan, run: whole, request, full, setFull } = useBacktest(app.subject.value, { partial: true });
  const planned = plan.fresh;
  const narrowed = Boolean(period.from ?? period.to);
  const partRequest = {
    ...request,
    days: undefined,
    window: planned?.window,
    testFrom: period.from,
    testTo: period.to,
  };
  const part = useRun("backtest", narrowed && Boolean(planned?.fullDays) && partRequest, { partial: true });
  const run = narrowed ? part : whole;
  const dates = app.table.value?.dates;

  const runInFull = <Button onClick={() => setFull(true)}>Run it in full</Button>;
  let body = (
    <Outcome run={withPartial(run, narrowed ? partRequest : request)} doing="Backtesting">
      {(result) => (
        <>
          <Report result={result} narrowed={narrowed} complete={result !== run.partial} onFull={() => setFull(true)} />
          {run.status === "done" && <Reproduce run={run} />}
        </>
      )}
    </Outcome>
  );
  if (plan.error) body = <ProblemNotice error={plan.error} onRetry={plan.restart} />;
  else if (planned && run.status === "idle") {
    body = (
      <Empty title="No backtest has run" text={planned.note ?? ""}>
        {planned.fullDays > 0 && runInFull}
      </Empty>
    );
  }
  return (
    <>
      <div class="backtest-bar">
        {switcher}
        {full && (
          <Button kind="quiet" onClick={() => setFull(false)}>
            Back to the quick test
          </Button>
        )}
        {dates && planned && planned.fullDays > 0 && (
          <PeriodFields
            period={period}
            dates={testable(dates, planned.window, app.settings.value)}
            onChange={setPeriod}
          />
        )}
      </div>
      {body}
    </>
  );
}

/** Roughly the dates that have a whole window before them. The engine has the last word. */
function testable(dates: readonly string[], window: number, { from = "", to = "9" }: { from?: string; to?: string }) {
  return dates.filter((date) => date >= from && date <= to).slice(window);
}

/** Shows the days that are in, in place of stale figures or a blank. */
function withPartial(run: Run<"backtest">, request: Run<"backtest">["request"]): Run<"backtest"> {
  return run.status === "running" && run.partial ? { ...run, request, result: run.partial, fresh: run.partial } : run;
}

interface ReportProps {
  result: BacktestResult;
  narrowed: boolean;
  complete: boolean;
  onFull: () => void;
}

function Report({ result, narrowed, complete, onFull }: ReportProps) {
  const app = useApp();
  const [picked, pick] = useViewData<{ model?: string }>("backtest-model", { model: undefined });
  const { confidence, model: headline } = app.settings.value;
  const rows = ranked(result.rows.filter((row) => row.confidence === confidence));
  const named = (model?: string) => rows.find((row) => row.model === model);
  const row = named(picked.model) ?? named(headline) ?? rows[0];
  if (!row) return <div class="outcome-wait" />;

  const record = { ...result, rows, row, show: format.inUnit(app.unitOf(app.subject.value, result.unit)) };
  const options = rows.map(({ model, label }) => ({ value: model, label }));
  return (
    <>
      <Advice {...{ result, rows, narrowed, complete, onFull }} />
      <Ranking result={result} rows={rows} />
      <OutcomesChart
        record={record}
        axis={{ fraction: "Return", points: "Change" }[result.unit] ?? "Profit"}
        actions={
          <SelectField label="Model" value={row.model} options={options} onChange={(model) => pick({ model })} />
        }
      />
      {complete && (
        <>
          <div class="columns">
            <ExceptionLog record={record} />
            <ParametersChart record={record} />
          </div>
          <Years rows={rows} />
          <div class="panel">
            <Fold title="Every test and score">
              <AllTests rows={rows} />
            </Fold>
          </div>
        </>
      )}
    </>
  );
}
