import type { DescribeResult, DescribeRow, Diagnostic } from "tailgauge";
import { type Column, format, Outcome, Reproduce, Table, useApp, useRun, Warnings } from "../../kit";

/** Beyond this, only the series on show is described, so that the view stays quick. */
const mostDescribed = 100;

export function Statistics({ names, shown }: { names: string[]; shown: string }) {
  const app = useApp();
  const history = app.history();
  const all = useRun("describe", names.length > 1 && names.length <= mostDescribed && history);
  const one = useRun("describe", { ...history, series: [shown] });
  const run = names.length > 1 && names.length <= mostDescribed ? all : one;
  return (
    <>
      <Outcome run={run}>{(result) => <Moments result={result} />}</Outcome>
      {!(run === one && one.error) && (
        <Outcome run={one}>{({ rows, step }) => rows[0] && <Detail row={rows[0]} step={step} />}</Outcome>
      )}
      <Reproduce run={run} />
    </>
  );
}

function Moments({ result: { rows, step, warnings } }: { result: DescribeResult }) {
  const units = new Set(rows.flatMap(({ unit }) => unit ?? []));
  const inUnit = units.size === 1 ? format.inUnit([...units].join()) : format.number;
  const reason = (row: DescribeRow) => row.reason;
  const columns: Column<DescribeRow>[] = [
    { title: "Series", value: (row) => row.series },
    { title: "Changes", value: (row) => row.observations, format: format.count },
    {
      title: "Mean",
      value: (row) => row.mean,
      format: inUnit === format.percent ? format.percentTo(3) : inUnit,
      reason,
    },
    {
      title: "Deviation",
      hint: "The standard deviation, with the divisor n − 1.",
      value: (row) => row.deviation,
      format: inUnit,
      reason,
    },
    { title: "Skewness", term: "skewness", value: (row) => row.skewness, format: format.fixed(2), reason },
    { title: "Kurtosis", term: "kurtosis", value: (row) => row.kurtosis, format: format.fixed(2), reason },
    { title: "Lowest", value: (row) => row.min, format: inUnit, reason },
    { title: "Highest", value: (row) => row.max, format: inUnit, reason },
  ];
  const note = `Of the changes from one ${step} to the next, over the period in the settings. A normal law has a kurtosis of 3.`;
  return (
    <Table
      title="Summary statistics"
      note={note}
      columns={columns}
      rows={rows}
      pageSize={10}
      sortable={rows.length > 1}
    >
      <Warnings warnings={warnings.filter(({ code }) => code === "dropped-dates" || code === "changes-ignored")} />
    </Table>
  );
}

function Detail({ row, step }: { row: DescribeRow; step: string }) {
  const { tests, worstDays, worstStretch: stretch } = row;
  if (worstDays.length === 0) return null;
  const inUnit = format.inUnit(row.unit ?? "");
  const named: [string, Diagnostic][] = [
    ["Jarque-Bera", tests.jarqueBera],
    ["Lilliefors", tests.lilliefors],
    ["Ljung-Box", tests.ljungBox],
    ["Ljung-Box, squares", tests.ljungBoxSquared],
    ["ARCH-LM", tests.archLm],
  ];
  const span = stretch?.from && stretch.to && `${format.date(stretch.from)} to ${format.date(stretch.to)}`;
  return (
    <div class="columns">
      <Table
        title={`Worst ${step}s: ${row.series}`}
        note={stretch && span && `The worst ${format.plural(stretch.observations, step)} in a row ran from ${span}.`}
        rows={worstDays}
        columns={[
          { title: worstDays[0]?.date ? "Date" : "Number", value: ({ date, index }) => date ?? String(index + 1) },
          { title: "Change", value: ({ change }) => change, format: inUnit, bar: () => "bad" },
        ]}
      />
      <Table
        title={`Tests: ${row.series}`}
        note="Are the changes normal, and independent of those before?"
        rows={named}
        columns={[
          { title: "Test", value: ([name]) => name },
          {
            title: "p-value",
            term: "pValue",
            value: ([, test]) => test.p,
            format: format.pValue,
            reason: ([, test]) => test.reason,
          },
          { title: "Verdict", value: ([, test]) => test.verdict ?? test.reason, prose: true },
        ]}
      />
    </div>
  );
}
