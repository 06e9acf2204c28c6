import type { BacktestResult, BacktestRow, BacktestYear, Warning } from "tailgauge";
import { Badge, type Column, format, ModelName, Table, Term, type Tone } from "../../kit";
import { oneDecimal } from "./record";

const verdicts: Record<string, [Tone, string]> = {
  pass: ["good", "Passed"],
  "too-many": ["bad", "Understates risk"],
  "too-few": ["caution", "Overstates risk"],
  clustered: ["bad", "Reacts too slowly"],
};

/** A VaR that passes is not enough for a green badge if its ES is too low. */
export const verdictOf = ({ verdict = "", esVerdict }: BacktestRow): [Tone, string] =>
  verdict === "pass" && esVerdict === "too-low"
    ? ["bad", "ES too low"]
    : (verdicts[verdict] ?? ["plain", "No verdict"]);

export function Verdict({ row }: { row: BacktestRow }) {
  const [tone, words] = verdictOf(row);
  return (
    <Term class="bare" hint={row.summary}>
      <Badge tone={tone}>{words}</Badge>
    </Term>
  );
}

/** A traffic light. Its colour is named too, for those who cannot tell them apart. */
export function Light({ zone, count }: { zone: string | undefined; count?: number }) {
  if (!zone) return <>–</>;
  return (
    <span class={`backtest-light ${zone}`}>
      {zone}
      {count !== undefined && <span class="note">({count})</span>}
    </span>
  );
}

export const modelColumn = (warnings?: readonly Warning[]): Column<BacktestRow> => ({
  title: "Model",
  value: (row) => row.label,
  render: (row) => <ModelName model={row.model} label={row.label} warnings={warnings} />,
});

export const regulatoryHint =
  "The regulator's light, on exceptions to the 99% VaR in the newest 250 days: green up to 4, red from 10.";

function standing(row: BacktestRow, result: BacktestResult): string | undefined {
  const advice = result.recommended?.find(({ confidence }) => confidence === row.confidence);
  if (advice?.model === row.model) return advice.basis === "least-bad" ? "Least bad" : "Recommended";
  const { statistic, p } = row.tests.dieboldMariano;
  if (statistic === null || p === null) return undefined;
  if (p >= 0.05) return "No clear gap";
  return statistic > 0 ? "Worse" : "Better";
}

export function Ranking({ result, rows }: { result: BacktestResult; rows: readonly BacktestRow[] }) {
  const light = (row: BacktestRow) => result.regulatory.find(({ model }) => model === row.model);
  const regulatory: Column<BacktestRow> = {
    title: "Last 250 at 99%",
    hint: regulatoryHint,
    value: (row) => light(row)?.zone,
    render: (row) => <Light zone={light(row)?.zone} count={light(row)?.exceptions} />,
  };
  const columns: Column<BacktestRow>[] = [
    modelColumn(result.warnings),
    {
      title: "Verdict",
      hint: "Whether exceptions came about as often as they should, and not in bunches: conditional coverage, at 5%. Then whether they were clearly larger than the ES.",
      value: (row) => row.verdict && verdictOf(row)[1],
      render: (row) => <Verdict row={row} />,
    },
    { title: "Exceptions", term: "exception", value: (row) => row.exceptions, format: format.count },
    { title: "Expected", term: "expected", value: (row) => row.expected, format: oneDecimal },
    {
      title: "p-value",
      term: "pValue",
      value: (row) => row.tests.conditionalCoverage.p,
      reason: (row) => row.reason,
      format: format.pValue,
    },
    {
      title: "Beyond ES",
      hint: "How far the exceptions were above the ES, on average. Over 10%, and surely so, the ES is too low.",
      value: (row) => row.tests.z1.statistic,
      reason: (row) => row.tests.z1.reason,
      format: format.percentTo(0),
    },
    {
      title: "Basel light",
      term: "zone",
      value: (row) => row.zone,
      render: (row) => <Light zone={row.zone} />,
    },
    ...(result.regulatory.length > 0 ? [regulatory] : []),
    {
      title: "Accuracy",
      hint: "The joint score of VaR and ES against the first model's, by the Diebold-Mariano test at 5%.",
      value: (row) => standing(row, result),
      reason: (row) => row.tests.dieboldMariano.reason,
    },
  ];
  const level = format.level(rows[0]?.confidence ?? 0);
  return (
    <Table
      title={rows[0]?.place ? `Ranking at ${level}` : `Records at ${level}`}
      note="A backtest is good at rejecting models and poor at ordering those that pass."
      {...{ columns, rows }}
      highlight={(row) => row.place === 1}
      sortable
    />
  );
}

function YearCount({ year }: { year: BacktestYear | undefined }) {
  if (!year) return <>–</>;
  return (
    <span class={`backtest-year ${year.zone}`} title={`${oneDecimal(year.expected)} expected: ${year.zone} zone`}>
      {year.exceptions}
    </span>
  );
}

/** Exceptions in each calendar year, which show when a model went wrong. */
export function Years({
  rows,
  heading = modelColumn(),
}: {
  rows: readonly BacktestRow[];
  heading?: Column<BacktestRow>;
}) {
  const names = [...new Set(rows.flatMap((row) => row.years?.map(({ year }) => year) ?? []))].sort();
  if (names.length < 2) return null;
  const yearOf = (row: BacktestRow, name: string) => row.years?.find(({ year }) => year === name);
  const expected = (name: string) => Math.max(...rows.map((row) => yearOf(row, name)?.expected ?? 0));
  const columns = names.map(
    (name): Column<BacktestRow> => ({
      title: name,
      hint: `A correct model would have ${oneDecimal(expected(name))} on average.`,
      value: (row) => yearOf(row, name)?.exceptions,
      format: format.count,
      render: (row) => <YearCount year={yearOf(row, name)} />,
    }),
  );
  return (
    <Table
      title="Exceptions by year"
      note={`A correct model has about ${oneDecimal(250 * (1 - (rows[0]?.confidence ?? 1)))} in 250 forecasts. An outline marks Basel's yellow zone, and a solid fill the red.`}
      columns={[heading, ...columns]}
      rows={rows}
    />
  );
}
