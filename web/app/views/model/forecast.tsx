import { useState } from "preact/hooks";
import type { FitRequest, FitResult, FitRow, LawRow } from "tailgauge";
import {
  Button,
  type Column,
  type Format,
  format,
  Outcome,
  Reproduce,
  Table,
  useApp,
  useRun,
  Warnings,
} from "../../kit";

const refits = 1000;

/** The columns of a law's risk, which the calculator shows too. */
export function riskColumns(loss: Format) {
  const figure = (title: string, value: (row: LawRow) => number | null | undefined): Column<LawRow> => ({
    title,
    value,
    format: loss,
    reason: (row) => row.reason,
  });
  const normal = "What a normal law with the same mean and deviation would give.";
  return {
    level: { title: "Confidence", term: "confidence", value: (row) => format.level(row.confidence) },
    var: { ...figure("VaR", (row) => row.var), term: "var" },
    es: { ...figure("ES", (row) => row.es), term: "es" },
    expectile: {
      ...figure("Expectile", (row) => row.expectile),
      hint: "The loss at which gains and losses balance, when losses are weighted by the confidence and gains by the rest.",
    },
    normalVar: { ...figure("Normal VaR", (row) => row.normalVar), hint: normal },
    normalEs: { ...figure("Normal ES", (row) => row.normalEs), hint: normal },
  } satisfies Record<string, Column<LawRow>>;
}

export function Forecast({ fit, request }: { fit: FitResult; request?: FitRequest }) {
  const app = useApp();
  // The wish for a band lapses with the next change of settings, which would otherwise take as long.
  const [wished, setWished] = useState<string>();
  const identity = JSON.stringify([{ ...request, data: undefined }, fit.run.dataHash]);
  const banded = useRun("fit", wished === identity && { ...request, bootstrap: refits });
  if (!fit.performance) return null;

  const loss = format.inUnit(app.unitOf(app.focus.value, fit.unit));
  const columns = riskColumns(loss);
  const band = (name: string, ends: (row: FitRow) => number[] | undefined): Column<FitRow>[] =>
    ["low", "high"].map((end, i) => ({ title: `${name} ${end}`, format: loss, value: (row) => ends(row)?.[i] }));
  const rows = banded.fresh?.rows;
  return (
    <Table<FitRow>
      title={`Forecast for the next ${fit.step}`}
      note={
        rows &&
        `Low and high bound a 95% band, from ${format.count(refits)} refits to resampled histories. It takes the model to be right.`
      }
      actions={
        fit.curves && wished !== identity && <Button onClick={() => setWished(identity)}>Add a bootstrap band</Button>
      }
      rows={rows ?? fit.rows}
      columns={[
        columns.level,
        columns.var,
        ...(rows ? band("VaR", (row) => row.varBand) : []),
        columns.es,
        ...(rows ? band("ES", (row) => row.esBand) : []),
        columns.expectile,
        {
          title: "Sample expectile",
          hint: "The expectile of the changes in the window, with no model.",
          format: loss,
          value: (row) => row.sampleExpectile,
        },
      ]}
    >
      {wished === identity && (
        <Outcome run={banded} doing="Refitting to resampled histories">
          {({ warnings }) => (
            <>
              <Warnings warnings={warnings.filter(({ code }) => code === "incomplete-band")} />
              <Reproduce run={banded} />
            </>
          )}
        </Outcome>
      )}
    </Table>
  );
}
