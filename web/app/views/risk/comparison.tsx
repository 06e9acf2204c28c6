import type { RiskInterval } from "tailgauge";
import { Button, type Column, Flag, format, ModelName, Table, Term, useApp } from "../../kit";
import type { Catalogue } from "../../state/models";
import { Verdict, verdictOf } from "../backtest/ranking";
import type { Figures, Pair } from "./figures";
import type { Rivals } from "./rivals";
import { type Backtest, recordOf } from "./trust";
import type { Answer } from "./use-answer";

interface ComparisonProps {
  figures: Figures;
  rivals: Rivals;
  answer: Answer;
  backtest: Backtest;
}

/** The columns of one measure: its figure, and its amount and error where any model has them. */
export function measureColumns(
  pairs: readonly Pair[],
  measure: "var" | "es",
  unit: string,
  models: Catalogue,
): Column<Pair>[] {
  const name = measure === "var" ? "VaR" : "ES";
  const row = (pair: Pair) => (measure === "var" ? pair.forVaR : pair.forES);
  const level = format.level(pairs[0] ? row(pairs[0]).confidence : Number.NaN);
  const column = (title: string, value: (pair: Pair) => number | null | undefined): Column<Pair> => ({
    title,
    value,
    format: format.inUnit(unit),
    reason: (pair) => row(pair).reason,
  });
  const amount = column(`${name} amount`, (pair) => row(pair)[`${measure}Amount`]);
  const error = column(`${name} error`, (pair) => row(pair)[`${measure}Error`]);
  const filled = ({ value }: Column<Pair>) => pairs.some((pair) => typeof value(pair) === "number");
  return [
    {
      ...column(`${name} ${level}`, (pair) => row(pair)[measure]),
      term: measure,
      bar: measure === "var" ? (pair) => models.hue(pair.model) : undefined,
      mark: (pair) => (row(pair)[`${measure}Outside`] ? "†" : undefined),
    },
    ...(filled(amount) && unit !== "money" ? [{ ...amount, format: format.money }] : []),
    ...(filled(error)
      ? [{ ...error, ...(unit === "fraction" && { format: format.percentTo(3) }), term: "standardError" as const }]
      : []),
  ];
}

/** The models' figures beside its record. */
export function Comparison({ figures, rivals, answer, backtest }: ComparisonProps) {
  const { shown: pairs, count, toggle } = rivals;
  const models = useApp().models.value;
  const { unit, warnings } = figures;
  const record = (pair: Pair) => recordOf(backtest, pair.model, pair.forVaR.confidence);
  const tested = record(answer);

  const columns: Column<Pair>[] = [
    {
      title: "Model",
      value: (pair) => pair.label,
      render: (pair) => (
        <>
          <ModelName model={pair.model} label={pair.label} warnings={warnings} />
          {record(pair)?.failed ? <Flag warnings={[{ message: record(pair)?.summary ?? "" }]} /> : null}
        </>
      ),
    },
    ...measureColumns(pairs, "var", unit, models),
    ...measureColumns(pairs, "es", unit, models),
  ];
  if (tested) {
    columns.push({
      title: "Exceptions",
      term: "exception",
      format: format.count,
      value: (pair) => record(pair)?.exceptions,
    });
  }
  if (tested?.verdict) {
    columns.push({
      title: "Backtest",
      term: "backtest",
      value: (pair) => {
        const row = record(pair);
        return row && verdictOf(row)[1];
      },
      render: (pair) => {
        const row = record(pair);
        return row && <Verdict row={row} />;
      },
    });
  }
  const expected =
    tested &&
    `Exceptions in ${format.plural(tested.days, "past forecast")}; a correct model would average ${format.brief(tested.expected)}.`;
  return (
    <Table
      title={pairs.length < count ? "Beside other models" : "All models"}
      note={expected}
      columns={columns}
      rows={pairs}
      highlight={(pair) => pair.model === answer.model}
      sortable
    >
      {toggle && (
        <div class="row">
          <Button onClick={toggle}>{pairs.length < count ? `Show all ${count} models` : "Show fewer"}</Button>
        </div>
      )}
      <Intervals figures={figures} answer={answer} marked={pairs.some(isOutside)} />
    </Table>
  );
}

const isOutside = ({ forVaR, forES }: Pair) => forVaR.varOutside || forES.esOutside;

function Intervals({ figures, answer, marked }: { figures: Figures; answer: Answer; marked: boolean }) {
  const { intervals = [], unit } = figures;
  const models = useApp().models.value;
  const show = format.inUnit(unit);
  const describe = ({ model, varLow, varHigh }: RiskInterval) => {
    const es = intervals.find((other) => other.model === model && other.confidence === answer.forES.confidence);
    const forES = es ? `, ES ${show(es.esLow)} to ${show(es.esHigh)}` : "";
    return `“${models.label(model)}”: VaR ${show(varLow)} to ${show(varHigh)}${forES}.`;
  };
  const sentences = intervals.filter(({ confidence }) => confidence === answer.forVaR.confidence).map(describe);
  if (sentences.length === 0) return null;
  return (
    <p class="note">
      {marked ? "† Outside" : "No figure lies outside"} the 95% <Term term="bootstrap">bootstrap interval</Term> of the
      historical model with the same filter. {sentences.join(" ")}
    </p>
  );
}
