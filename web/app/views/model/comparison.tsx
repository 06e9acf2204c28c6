import type { ComparisonRow, FitRequest, FitResult } from "tailgauge";
import { Button, format, Outcome, Reproduce, Table, useApp, useRun } from "../../kit";

const filterNames = new Map([
  ["zero", "Zero"],
  ["constant", "Constant"],
  ["ar1", "AR(1)"],
  ["arma11", "ARMA(1,1)"],
  ["ewma", "EWMA"],
  ["garch", "GARCH"],
  ["gjr", "GJR-GARCH"],
  ["egarch", "EGARCH"],
  ["aparch", "APARCH"],
]);

interface Props {
  request?: FitRequest;
  current: FitResult;
  onPick: (model: string) => void;
}

export function Comparison({ request, current, onPick }: Props) {
  const app = useApp();
  // The table is the same for any model and filter, so choosing one of its rows does not compute it again.
  const neutral = { model: "plain-normal", mean: undefined, volatility: request?.decay ? "ewma" : undefined };
  const run = useRun("fit", request && { ...request, ...neutral, compare: true });
  const laws = useRun("models", { volatility: "constant" }).result?.series;
  const lawOf = (row: ComparisonRow) => laws?.find(({ name }) => name === row.model)?.label ?? row.model;
  const inUse = current.run.request as FitRequest;
  const isCurrent = (row: ComparisonRow) =>
    row.model === current.model && row.mean === inUse.mean && row.volatility === inUse.volatility;
  const examine = (row: ComparisonRow) => {
    app.set({ mean: row.mean, volatility: row.volatility });
    onPick(row.model);
  };
  const score = { format: format.fixed(1), reason: (row: ComparisonRow) => row.reason };
  return (
    <Outcome run={run} doing="Fitting every combination">
      {({ comparison = [] }) => (
        <Table
          title="Means, volatilities and laws"
          note={`Lowest AIC first; a gap under 2 means little. ${placeOf(comparison, isCurrent)} A close fit to all days need not mean a good forecast of the worst.`}
          rows={comparison}
          highlight={isCurrent}
          sortable
          pageSize={12}
          columns={[
            { title: "Law", value: lawOf },
            { title: "Volatility", value: (row) => filterNames.get(row.volatility) ?? row.volatility },
            { title: "Mean", value: (row) => filterNames.get(row.mean) ?? row.mean },
            { title: "AIC", ...score, value: (row) => row.aic },
            { title: "BIC", ...score, value: (row) => row.bic },
            { title: "Parameters", format: format.count, value: (row) => row.parameters || null },
            { title: "Log-likelihood", ...score, value: (row) => row.logLikelihood },
            {
              title: "",
              value: () => "",
              render: (row) =>
                row.aic !== null && (
                  <Button
                    kind="quiet"
                    label={`Use ${lawOf(row)}, ${row.volatility} volatility, ${row.mean} mean`}
                    onClick={() => examine(row)}
                  >
                    Use
                  </Button>
                ),
            },
          ]}
        >
          <Reproduce run={run} />
        </Table>
      )}
    </Outcome>
  );
}

function placeOf(rows: readonly ComparisonRow[], isCurrent: (row: ComparisonRow) => boolean): string {
  const place = rows.findIndex(isCurrent) + 1;
  return place > 0 ? `The model above is number ${place} of ${rows.length}.` : "";
}
