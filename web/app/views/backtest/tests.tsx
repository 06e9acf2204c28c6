import type { BacktestLosses, BacktestRow, BacktestTests } from "tailgauge";
import { Badge, type Column, format, Table, Term } from "../../kit";
import { modelColumn } from "./ranking";

interface Described<Key> {
  key: Key;
  name: string;
  asks: string;
}

const countTests: Described<keyof BacktestTests>[] = [
  { key: "binomial", name: "Binomial", asks: "Is the number of exceptions right? Exact and two-sided." },
  { key: "kupiec", name: "Kupiec", asks: "Is the number of exceptions right? By likelihood ratio." },
  { key: "independence", name: "Independence", asks: "Does an exception make another the next day more likely?" },
  { key: "conditionalCoverage", name: "Conditional coverage", asks: "Number and independence together: the verdict." },
  { key: "dynamicQuantile", name: "Dynamic quantile", asks: "Do the last four days, or the VaR, predict exceptions?" },
];

const shortfallTests: Described<keyof BacktestTests>[] = [
  { key: "z1", name: "Z1", asks: "Were the losses beyond the VaR larger than the ES said? (Acerbi-Szekely)" },
  { key: "z2", name: "Z2", asks: "Were they too large or too many for the ES? (Acerbi-Szekely)" },
  { key: "duEscanciano", name: "Du-Escanciano", asks: "Did losses reach as deep into the tail as forecast?" },
  { key: "duEscancianoConditional", name: "Du-Escanciano, conditional", asks: "Did deep losses follow one another?" },
];

const scores: Described<Exclude<keyof BacktestLosses, "reason">>[] = [
  { key: "fz0", name: "Fissler-Ziegel", asks: "The joint score of VaR and ES." },
  { key: "pinball", name: "Pinball", asks: "The quantile score of the VaR alone." },
  { key: "ablf", name: "Binary", asks: "The share of forecasts with an exception." },
  { key: "aqlf", name: "Quadratic", asks: "Each exception counts 1, plus the square of its excess." },
  { key: "ul", name: "Unexpected loss", asks: "The mean loss beyond the VaR, over all the forecasts." },
];

const rejected = (p: number | null) => p !== null && p < 0.05;

const pValues = ({ key, name, asks }: Described<keyof BacktestTests>): Column<BacktestRow> => ({
  title: name,
  hint: asks,
  value: (row) => row.tests[key].p,
  reason: (row) => row.tests[key].reason,
  format: format.pValue,
  shade: (row) => (rejected(row.tests[key].p) ? -0.45 : 0),
});

const scoreColumns = scores.map(
  ({ key, name, asks }): Column<BacktestRow> => ({
    title: name,
    hint: asks,
    value: (row) => row.losses[key],
    reason: (row) => row.losses.reason,
    format: format.number,
  }),
);

const sizes = shortfallTests.slice(0, 2).map(
  ({ key, name }): Column<BacktestRow> => ({
    title: `${name} statistic`,
    hint: "Above zero means too little ES: 0.10 is a tenth too little.",
    value: (row) => row.tests[key].statistic,
    reason: (row) => row.tests[key].reason,
    format: format.fixed(3),
  }),
);

/** Every model's p-values and scores, side by side. */
export function AllTests({ rows }: { rows: readonly BacktestRow[] }) {
  const shaded = "P-values; those under 0.05 are shaded.";
  const gap = pValues({
    key: "dieboldMariano",
    name: "Diebold-Mariano p",
    asks: "Does the score differ from the recommended model's?",
  });
  return (
    <>
      <Table title="Tests of VaR" note={shaded} columns={[modelColumn(), ...countTests.map(pValues)]} rows={rows} />
      <Table
        title="Tests of ES"
        note={`${shaded} Those of Z1 and Z2 are one-sided, from 999 paths drawn from each day's own law.`}
        columns={[modelColumn(), ...shortfallTests.map(pValues), ...sizes]}
        rows={rows}
      />
      <Table
        title="Scores"
        note="Lower is better. The last three reward any VaR that is merely high."
        columns={[modelColumn(), ...scoreColumns.slice(0, 1), gap, ...scoreColumns.slice(1)]}
        rows={rows}
        sortable
      />
    </>
  );
}

/** The tests of one set of forecasts, one to a line. */
export function TestsOfOne({ row }: { row: BacktestRow }) {
  const tests = [...countTests, ...shortfallTests.slice(0, 2)].map((test) => ({ ...test, ...row.tests[test.key] }));
  type Line = (typeof tests)[number];
  const result = ({ p }: Line) => (p === null ? undefined : rejected(p) ? "Rejected" : "Not rejected");
  const reason = (line: Line) => line.reason;
  const columns: Column<Line>[] = [
    { title: "Test", value: (line) => line.name },
    {
      title: "Result",
      value: result,
      render: (line) => (
        <Badge tone={line.p === null ? "plain" : rejected(line.p) ? "bad" : "good"}>{result(line) ?? "Not run"}</Badge>
      ),
    },
    { title: "Statistic", value: (line) => line.statistic, format: format.fixed(3), reason },
    { title: "p-value", term: "pValue", value: (line) => line.p, format: format.pValue, reason },
    { title: "Question", value: (line) => line.reason ?? line.asks, prose: true },
  ];
  const note = row.tests.z2.note && `P-values of Z1 and Z2: ${row.tests.z2.note}`;
  return <Table title="Tests" note={note} columns={columns} rows={tests} />;
}

export function ScoresOfOne({ row }: { row: BacktestRow }) {
  const columns: Column<(typeof scores)[number]>[] = [
    { title: "Score", value: ({ name }) => name, render: ({ name, asks }) => <Term hint={asks}>{name}</Term> },
    { title: "Mean", value: ({ key }) => row.losses[key], reason: () => row.losses.reason, format: format.number },
  ];
  return <Table title="Scores" note="Lower is better." columns={columns} rows={scores} />;
}
