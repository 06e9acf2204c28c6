import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { RiskResult } from "tailgauge";
import {
  Button,
  type Column,
  format,
  ModelName,
  Outcome,
  ProblemNotice,
  Table,
  useApp,
  useRun,
  useWindow,
} from "../../kit";
import { measureColumns } from "../risk/comparison";
import { type Pair, pairsOf } from "../risk/figures";
import { heldIn } from "./weights";

/** The size, in holdings × periods, up to which the copulas are simulated unasked. */
const unaskedSize = 12;

/** Every model side by side. The simulated ones come in a run of their own, so that the rest need not wait. */
export function Models({ model }: { model?: string }) {
  const app = useApp();
  const [settings, models] = [app.settings.value, app.models.value];
  const window = useWindow("portfolio");
  const request = window && { ...app.riskRequest("portfolio"), ...window };
  const usual = useRun("risk", request);

  const others = models
    .of("portfolio")
    .filter((info) => !info.default && !models.of("series").includes(info) && !request?.models?.includes(info.name));
  const [asked, setAsked] = useState(false);
  const small = heldIn(app.portfolio.value).length * (settings.horizon ?? 1) <= unaskedSize && !settings.models;
  const wanted = others.length > 0 && (small || asked);
  const simulated = useRun(
    "risk",
    wanted && request && usual.fresh && { ...request, models: others.map(({ name }) => name) },
  );
  const extra = usual.fresh ? simulated.fresh : simulated.result;
  return (
    <Outcome run={usual} doing="Fitting the models">
      {(result) => (
        <ModelTable model={model} results={wanted && extra ? [result, extra] : [result]}>
          {simulated.error && <ProblemNotice error={simulated.error} onRetry={simulated.restart} />}
          {others.length > 0 && !wanted && (
            <div class="row">
              <Button onClick={() => setAsked(true)}>Add the copulas</Button>
              <span class="note">They simulate every holding, which takes some seconds at this size.</span>
            </div>
          )}
          {simulated.status === "running" && (
            <div class="row">
              <span class="note" role="status">
                Simulating the copulas…
              </span>
              {asked && (
                <Button kind="quiet" onClick={() => setAsked(false)}>
                  Cancel
                </Button>
              )}
            </div>
          )}
        </ModelTable>
      )}
    </Outcome>
  );
}

function ModelTable({
  model,
  results,
  children,
}: {
  model?: string;
  results: RiskResult[];
  children: ComponentChildren;
}) {
  const app = useApp();
  const models = app.models.value;
  const ofOwnSeries = (pair: Pair) => models.single.some(({ name }) => name === pair.model);
  const pairs = results
    .flatMap(({ rows }) => pairsOf(rows, app.settings.value))
    .toSorted(
      (a, b) =>
        Number(ofOwnSeries(a)) - Number(ofOwnSeries(b)) || Number(b.forVaR.lead ?? 0) - Number(a.forVaR.lead ?? 0),
    );
  const warnings = results.flatMap((result) => result.warnings);
  const unit = results[0]?.unit ?? "fraction";
  const columns: Column<Pair>[] = [
    {
      title: "Model",
      value: (pair) => pair.label,
      render: (pair) => <ModelName model={pair.model} label={pair.label} warnings={warnings} />,
    },
    ...measureColumns(pairs, "var", unit, models),
    ...measureColumns(pairs, "es", unit, models),
    {
      title: "Fitted to",
      hint: "Multivariate models start from each holding. The others see only the portfolio's own returns.",
      value: (pair) => (ofOwnSeries(pair) ? "The total" : "Each holding"),
    },
  ];
  if (pairs.some((pair) => pair.forVaR.negativeMass)) {
    columns.push({
      title: "Negative mass",
      hint: "How much of an additive joint density lies below zero. A true law has none; with many holdings it can pass 100%.",
      format: format.percentTo(1),
      value: (pair) => pair.forVaR.negativeMass,
    });
  }
  return (
    <Table
      title="All models"
      note="The Backtest view tells which of them have held up on this portfolio."
      columns={columns}
      rows={pairs}
      highlight={(pair) => pair.model === model}
      sortable
    >
      {children}
    </Table>
  );
}
