import type { ComponentChildren } from "preact";
import type { AssessResult } from "tailgauge";
import {
  Checkbox,
  FileButton,
  format,
  NumberField,
  Outcome,
  Panel,
  Reproduce,
  SelectField,
  Stat,
  Stats,
  useApp,
  useRun,
  useViewData,
  Warnings,
} from "../../kit";
import { OutcomesChart } from "./charts";
import { ExceptionLog } from "./log";
import { type Period, PeriodFields } from "./period";
import { Light, regulatoryHint, Verdict, Years } from "./ranking";
import { oneDecimal, spanOf } from "./record";
import { ScoresOfOne, TestsOfOne } from "./tests";

/** Tests VaR and ES forecasts that the user's file holds beside their outcomes. */
export function SuppliedForecasts({ switcher }: { switcher: ComponentChildren }) {
  const app = useApp();
  const data = app.table.value;
  const found = { outcome: "", var: "", es: "", ...app.loaded.value?.result.forecasts };
  const [chosen, update] = useViewData("assess", {
    ...found,
    negate: false,
    confidence: undefined as number | undefined,
  });
  const [period, setPeriod] = useViewData<Period>("assess-period", { from: undefined, to: undefined });
  const fields = { ...chosen, es: chosen.es || undefined, negate: chosen.negate || undefined };
  const run = useRun("assess", Boolean(chosen.outcome && chosen.var) && { data, ...fields, ...period });
  const confidence = chosen.confidence ?? run.result?.rows[0]?.confidence;

  const names = data?.series.map(({ name }) => name) ?? [];
  const column = (field: "outcome" | "var" | "es", label: string, blank: string) => (
    <SelectField
      label={label}
      value={chosen[field]}
      options={[{ value: "", label: blank }, ...names]}
      onChange={(name) => update({ [field]: name, ...(field === "var" && { confidence: undefined }) })}
    />
  );
  const open = (files: File[]) =>
    app.files.open(files, (next) => ({ ...next, view: "backtest", viewData: { backtest: { mode: "supplied" } } }));
  const fix = (set: Record<string, unknown>) =>
    "from" in set ? setPeriod({ from: undefined, to: undefined }) : update(set);
  return (
    <>
      <div class="backtest-bar">
        {switcher}
        {data?.dates && run.status !== "idle" && (
          <PeriodFields period={period} dates={data.dates} onChange={setPeriod} />
        )}
      </div>
      <Panel
        title="Forecasts from another system"
        note="Each row needs one day's profit or return, and the VaR that was forecast for that day, in the same units. ES is optional. The horizon, window and history in the settings do not apply here."
        actions={
          <FileButton kind={names.length < 2 ? "primary" : "quiet"} onFiles={open}>
            Open a file of forecasts
          </FileButton>
        }
      >
        {names.length > 1 && (
          <div class="fields">
            {column("outcome", "Outcome", "Choose…")}
            {column("var", "VaR forecast", "Choose…")}
            {column("es", "ES forecast", "None")}
            <NumberField
              label="Their confidence"
              value={confidence}
              onChange={(typed) => update({ confidence: typed })}
              percent
              required
            />
          </div>
        )}
        {chosen.negate && (
          <Checkbox checked onChange={(negate) => update({ negate })}>
            The forecasts are written negative for a loss
          </Checkbox>
        )}
      </Panel>
      {run.status !== "idle" && (
        <Outcome run={run} doing="Testing" onFix={fix}>
          {(result) => (
            <>
              <Assessment result={result} />
              <Reproduce run={run} />
            </>
          )}
        </Outcome>
      )}
    </>
  );
}

function Assessment({ result }: { result: AssessResult }) {
  const [row] = result.rows;
  if (!row) return null;
  const [light] = result.regulatory;
  const record = { ...result, row, show: format.number };
  return (
    <>
      <section class="panel">
        <div class="backtest-answer">
          <div class="stack tight" data-testid="backtest-advice">
            <div class="row">
              <Verdict row={row} />
            </div>
            <p class="lede">{row.summary}</p>
          </div>
          <Stats>
            <Stat label="Forecasts tested" note={spanOf(result.forecasts)}>
              {format.count(row.days)}
            </Stat>
            <Stat label="Exceptions" term="exception" note={`${oneDecimal(row.expected)} expected`}>
              {format.count(row.exceptions)}
            </Stat>
            <Stat label="Basel light" term="zone">
              <Light zone={row.zone} />
            </Stat>
            {light && (
              <Stat label="Last 250" hint={regulatoryHint}>
                <Light zone={light.zone} count={light.exceptions} />
              </Stat>
            )}
          </Stats>
        </div>
        <Warnings warnings={result.warnings} />
      </section>
      <OutcomesChart record={record} axis="Outcome" />
      <TestsOfOne row={row} />
      <div class="columns">
        <ExceptionLog record={record} />
        <div class="stack">
          <Years rows={result.rows} heading={{ title: "Forecast", value: ({ label }) => label }} />
          <ScoresOfOne row={row} />
        </div>
      </div>
    </>
  );
}
