import "./calculator.css";
import type { EvaluateResult, LawInfo, LawRow, LawSpec } from "tailgauge";
import {
  format,
  NumberField,
  Outcome,
  Reproduce,
  Stat,
  Stats,
  Table,
  Term,
  useApp,
  useRun,
  useViewSettings,
} from "../../kit";
import { riskColumns } from "../model/forecast";
import { PerformanceTables, useScoring } from "../model/performance";
import { Density, Region } from "./charts";
import { LawControls } from "./controls";
import { initialValues, specOf } from "./laws";

export function CalculatorView() {
  const { laws } = useApp().models.value;
  return laws.length > 0 ? <Calculator laws={laws} /> : <div class="outcome-wait" />;
}

function Calculator({ laws }: { laws: readonly LawInfo[] }) {
  const app = useApp();
  const { confidence } = app.settings.value;
  const [values, update] = useViewSettings("calculator", initialValues(laws));
  const law = specOf(laws.find(({ type }) => type === values.type) ?? {}, values);
  const run = useRun("evaluate", { law, confidences: app.confidences(), ...useScoring("calculator") });
  const applyFix = (fields: Record<string, unknown>) => {
    if (fields.confidences) return app.setterOf("confidences")?.(fields.confidences);
    if (typeof fields.law === "string") return update({ type: fields.law });
    const { d3 = 0, d4 = 0 } = fields.law as LawSpec;
    update({ d3, d4 });
  };
  return (
    <div class="calculator">
      <section class="panel" aria-label="The law’s parameters">
        <LawControls laws={laws} values={values} update={update} />
        <NumberField
          label="Confidence"
          term="confidence"
          percent
          required
          min={0.501}
          max={0.999999}
          value={confidence}
          onChange={(level = confidence) => app.set({ confidence: level, esConfidence: undefined })}
        />
      </section>
      <div class="calculator-results">
        <Outcome run={run} onFix={applyFix}>
          {(result) => (
            <>
              <Figures result={result} row={result.rows.find((row) => row.confidence === confidence)} />
              <Reproduce run={run} />
            </>
          )}
        </Outcome>
      </div>
      {law.type === "gram-charlier" && <Region law={{ ...law, ...law.params }} run={run} />}
    </div>
  );
}

function Figures({ result, row = result.rows.at(-1) }: { result: EvaluateResult; row?: LawRow }) {
  if (!row) return null;
  const { moments, performance } = result;
  const columns = riskColumns(format.significant(5));
  const stats = [
    { label: "Mean", x: moments.mean },
    { label: "Deviation", x: moments.deviation },
    { label: "Skewness", term: "skewness" as const, x: moments.skewness },
    { label: "Kurtosis", term: "kurtosis" as const, x: moments.kurtosis },
  ];
  return (
    <>
      <section class="panel" aria-label="Answer">
        <Answer row={row} />
        <Stats>
          {stats.map(({ x, ...stat }) => (
            <Stat key={stat.label} {...stat}>
              {x === null ? <Term hint={moments.reason}>None</Term> : format.number(x)}
            </Stat>
          ))}
        </Stats>
      </section>
      <Density curves={result.curves} row={row} />
      <Table
        title="Risk"
        note="Positive figures are losses, in the units of the scale."
        rows={result.rows}
        highlight={(other) => other === row}
        columns={[columns.level, columns.var, columns.es, columns.normalVar, columns.normalEs, columns.expectile]}
      />
      <PerformanceTables view="calculator" sources={[{ title: "Value", performance }]} />
    </>
  );
}

function Answer({ row }: { row: LawRow }) {
  if (row.var === null || row.es === null) return <p class="lede">{row.reason}</p>;
  const [times, outOf] = format.odds(row.confidence);
  const size = (loss: number) => <strong>{format.number(Math.abs(loss))}</strong>;
  return (
    <p class="lede" data-testid="calculator-answer">
      {format.plural(times, "time")} in {format.count(outOf)}, expect to{" "}
      {row.var < 0 ? "gain less than" : "lose more than"} {size(row.var)} (<Term term="var">VaR</Term>); at those times,
      to {row.es < 0 ? "gain" : "lose"} {size(row.es)} on average (<Term term="es">ES</Term>).
    </p>
  );
}
