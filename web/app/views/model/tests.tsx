import type { Diagnostic, Diagnostics, FitResult } from "tailgauge";
import { Badge, format, Table, Term } from "../../kit";

interface Row {
  name: string;
  hint: string;
  test: Diagnostic;
  /** True for a check that the model should pass. The others describe the data, and neither outcome is a fault. */
  check?: boolean;
}

const residualTests: (Omit<Row, "test"> & { key: keyof Diagnostics })[] = [
  { key: "ljungBox", name: "Ljung-Box", hint: "Autocorrelation of the residuals over 10 lags.", check: true },
  { key: "ljungBoxSquared", name: "Ljung-Box on squares", hint: "Autocorrelation of their squares.", check: true },
  { key: "archLm", name: "ARCH-LM", hint: "Whether the last 10 squared residuals predict the next.", check: true },
  {
    key: "hellinger",
    name: "Hellinger",
    hint: "The distance, from 0 to 1, between a smoothed histogram of the residuals and the fitted law.",
    check: true,
  },
  { key: "jarqueBera", name: "Jarque-Bera", hint: "The residuals’ skewness and kurtosis against a normal law’s." },
  { key: "lilliefors", name: "Lilliefors", hint: "The widest gap between their distribution and a normal law." },
];

function Verdict({ test, check }: Row) {
  if (!test.verdict) return <span class="note">{test.reason}</span>;
  return (
    <>
      {check && <Badge tone={test.rejected ? "caution" : "good"}>{test.rejected ? "Fails" : "Passes"}</Badge>}{" "}
      {test.verdict}
    </>
  );
}

export function Tests({ fit }: { fit: FitResult }) {
  const rows: Row[] = [
    ...residualTests.flatMap(({ key, ...row }) => (fit.tests?.[key] ? [{ ...row, test: fit.tests[key] }] : [])),
    ...fit.likelihoodRatios.map((test) => ({
      name: `Against ${test.against}`,
      hint: `A likelihood ratio: whether ${format.plural(test.freedom, "more parameter")} improved the fit beyond chance.`,
      test,
    })),
  ];
  if (rows.length === 0) return null;
  return (
    <Table
      title="Tests"
      note={`Verdicts are at 5%.${fit.tests ? " A fat-tailed model expects residuals that are not normal." : ""}`}
      rows={rows}
      columns={[
        { title: "Test", value: (row) => row.name, render: (row) => <Term hint={row.hint}>{row.name}</Term> },
        { title: "Verdict", prose: true, value: ({ test }) => test.verdict ?? test.reason, render: Verdict },
        { title: "Statistic", value: (row) => row.test.statistic, reason: (row) => row.test.reason },
        { title: "p-value", term: "pValue", format: format.pValue, value: (row) => row.test.p },
      ]}
    />
  );
}
