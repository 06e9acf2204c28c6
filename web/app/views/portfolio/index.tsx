import "./portfolio.css";
import {
  Empty,
  FileButton,
  Fold,
  Notice,
  Outcome,
  Panel,
  Reproduce,
  type Run,
  SampleButton,
  SegmentsField,
  SelectField,
  useApp,
  useRun,
  useWindow,
} from "../../kit";
import { PortfolioLead } from "../risk/lead";
import { byRisk, Contributions, Correlations, Summary } from "./breakdown";
import { useChoice } from "./choice";
import { Copula } from "./copula";
import { Holdings } from "./holdings";
import { LeastRisk } from "./least-risk";
import { Models } from "./models";
import { heldIn } from "./weights";

/** The number of holdings above which the search for least risk waits to be asked. */
const unaskedHoldings = 60;

export function PortfolioView() {
  const app = useApp();
  const { model, measure, choose } = useChoice();
  const holdings = heldIn(app.portfolio.value).length;
  const window = useWindow("portfolio");
  const run = useRun(
    "risk",
    holdings > 1 && window && { ...app.riskRequest("portfolio"), ...window, models: [model], standAlone: true },
  );
  if ((app.table.value?.series.length ?? 0) < 2) {
    return (
      <Empty
        title="A portfolio needs at least two series"
        text="Add files of prices. They are joined by date, whatever their holidays."
      >
        <FileButton kind="primary" onFiles={app.files.add}>
          Add series
        </FileButton>
        <SampleButton name="portfolio" />
      </Empty>
    );
  }
  return (
    <>
      <div class="columns portfolio-top">
        <Panel title="Where the risk comes from">
          <Controls />
          {holdings > 1 ? (
            <Outcome run={run} doing="Fitting each holding">
              {(result, { horizon }) => (
                <Summary result={result} horizon={horizon}>
                  <PortfolioLead model={model} measure={measure} onPick={(name) => choose({ model: name })} />
                </Summary>
              )}
            </Outcome>
          ) : (
            <Notice>Give at least two series a weight. The Risk view has the figures of a single one.</Notice>
          )}
        </Panel>
        <Holdings />
      </div>
      {holdings > 1 && !run.error && <Analysis run={run} large={holdings > unaskedHoldings} />}
    </>
  );
}

function Controls() {
  const models = useApp().models.value;
  const { model, measure, choose } = useChoice();
  const ofOwnSeries = models.of("series");
  const options = [
    ...models.of("portfolio").filter((info) => !ofOwnSeries.includes(info)),
    ...ofOwnSeries.map((info) => ({ ...info, label: `${info.label} (fitted to the total)` })),
  ].map(({ name, label }) => ({ value: name, label }));
  return (
    <div class="portfolio-fields">
      <SelectField
        label="Under the model"
        hint={models.summary(model)}
        value={model}
        options={options}
        onChange={(name) => choose({ model: name })}
      />
      <SegmentsField
        label="Measure"
        value={measure}
        options={[
          { value: "var", label: "VaR" },
          { value: "es", label: "ES" },
        ]}
        onChange={(name) => choose({ measure: name })}
      />
    </div>
  );
}

function Analysis({ run, large }: { run: Run<"risk">; large: boolean }) {
  const { result, fresh } = run;
  const { level, measure } = useChoice();
  const dimmed = `outcome-figures stack ${fresh ? "" : "stale"}`;
  return (
    <>
      {result && (
        <div class={dimmed}>
          <Contributions result={result}>
            <Reproduce run={run} />
          </Contributions>
        </div>
      )}
      <Models />
      {large ? (
        <Fold title="Least-risk weights, and risk against one weight">
          <LeastRisk />
        </Fold>
      ) : (
        <LeastRisk />
      )}
      {result && (
        <div class={`${dimmed} portfolio-matrix`}>
          <Correlations result={result} />
        </div>
      )}
      {result && <Copula byRisk={byRisk(result, level, measure)} />}
    </>
  );
}
