import "./portfolio.css";
import { useContext } from "preact/hooks";
import type { RiskResult } from "tailgauge";
import {
  Empty,
  FileButton,
  Fold,
  format,
  Notice,
  Outcome,
  Panel,
  Paper,
  ProblemNotice,
  Reproduce,
  type Run,
  SampleButton,
  Segments,
  SegmentsField,
  SelectField,
  useApp,
  useRun,
  useWindow,
} from "../../kit";
import { hasFirstWeights } from "../../state/arrival";
import type { Portfolio } from "../../state/workspace";
import { useForm } from "../options/use-form";
import { PositionsView } from "../positions";
import { SinceLastSave } from "../risk/change";
import { type Answer, useHeadline } from "../risk/use-answer";
import { byRisk, Contributions, Correlations, Summary } from "./breakdown";
import { useChoice } from "./choice";
import { Copula } from "./copula";
import { Holdings } from "./holdings";
import { LeastRisk } from "./least-risk";
import { Models } from "./models";
import { heldIn, useConversion } from "./weights";

/** The number of holdings above which the search for least risk waits to be asked. */
const unaskedHoldings = 60;

/** What a person holds: a list of positions or, as its simple form, weights. */
export function PortfolioView() {
  const form = useApp().focus.value;
  return (
    <>
      <FormSwitch />
      {form === "book" ? <PositionsView /> : <WeightsView />}
    </>
  );
}

function FormSwitch() {
  const app = useApp();
  const { form, turnTo } = useForm();
  const conversion = useConversion();
  if (useContext(Paper)) return null;
  const asShares = ({ weights }: Portfolio) =>
    turnTo("book", {
      book: Object.entries(weights).map(([underlying, quantity]) => ({ underlying, type: "stock", quantity })),
    });
  const choose = (subject: "portfolio" | "book") => {
    if (subject === "portfolio" || form === "book") app.subject.value = subject;
    else if (hasFirstWeights(app.snapshot()) || app.kindOf("portfolio") !== "prices" || conversion.error)
      turnTo("book");
    else void conversion.convert("shares", undefined, asShares);
  };
  const positions = app.focus.value === "book";
  return (
    <div class="row">
      <Segments
        label="Form of the portfolio"
        value={positions ? "book" : "portfolio"}
        options={[
          { value: "portfolio", label: "Weights" },
          { value: "book", label: "Positions" },
        ]}
        onChange={choose}
      />
      {!positions && <p class="note">Positions can also be cash, bonds, futures and options, in any currency.</p>}
      {conversion.error && <ProblemNotice error={conversion.error} />}
    </div>
  );
}

function WeightsView() {
  const app = useApp();
  const holdings = heldIn(app.portfolio.value).length;
  const { answer } = useHeadline("portfolio", holdings > 1);
  // Until the headline is known, its most likely model is split, which also shows any error.
  const model = useChoice().picked || answer?.model || app.settings.value.model || "lead";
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
                  {answer && <BesideHeadline answer={answer} result={result} />}
                </Summary>
              )}
            </Outcome>
          ) : (
            <Notice>Give at least two series a weight. The Risk view has the figures of a single one.</Notice>
          )}
        </Panel>
        <Holdings />
      </div>
      {holdings > 1 && <SinceLastSave answer={answer} />}
      {holdings > 1 && !run.error && (
        <Analysis run={run} model={run.result?.rows[0]?.model} large={holdings > unaskedHoldings} />
      )}
    </>
  );
}

/** Says whether the figure that is split is the Risk view's own. */
function BesideHeadline({ answer, result }: { answer: Answer; result: RiskResult }) {
  const { measure, choose } = useChoice();
  const figure = answer[measure];
  return (
    <p class="note" data-testid="risk-lead">
      {answer.model === result.rows[0]?.model ? (
        `This is the headline’s own figure, under “${answer.label}”.`
      ) : (
        <>
          The headline gives {figure === null ? "no figure" : format.inUnit(result.unit)(figure)}, under “{answer.label}
          ”.{" "}
          <button type="button" class="link" onClick={() => choose({ model: "" })}>
            Split that figure instead
          </button>
        </>
      )}
    </p>
  );
}

function Controls() {
  const models = useApp().models.value;
  const { picked: model, measure, choose } = useChoice();
  const options = [
    { name: "", label: "The headline’s model" },
    ...models.of("portfolio").filter((info) => !models.single.includes(info)),
    ...models.single.map((info) => ({ ...info, label: `${info.label} (fitted to the total)` })),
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

function Analysis({ run, model, large }: { run: Run<"risk">; model?: string; large: boolean }) {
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
      <Models model={model} />
      {large ? (
        <Fold title="Least-risk weights, and risk against one weight">
          <LeastRisk model={model} />
        </Fold>
      ) : (
        <LeastRisk model={model} />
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
