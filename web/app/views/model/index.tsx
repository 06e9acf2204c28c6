import "./model.css";
import type { FitRequest, FitResult } from "tailgauge";
import {
  Fold,
  Outcome,
  Reproduce,
  SelectField,
  useApp,
  useBacktest,
  useRun,
  useViewSettings,
  useWindow,
} from "../../kit";
import { pick } from "../../state/settings";
import { adviceOf } from "../risk/trust";
import { Autocorrelations, QQPlot, ResidualDensity, ThresholdPlot } from "./charts";
import { Comparison } from "./comparison";
import { Forecast } from "./forecast";
import { AssetParameters, Parameters } from "./parameters";
import { PerformanceTables, useScoring } from "./performance";
import { Summary } from "./summary";
import { Tests } from "./tests";

export function ModelView() {
  const app = useApp();
  const subject = app.focus.value === "portfolio" && app.ready("portfolio") ? "portfolio" : "series";
  const settings = app.settings.value;
  const [{ model: picked }, update] = useViewSettings("model", { model: "" });
  const known = app.models.value.of(subject);
  const suitable = (name?: string) => known.find((info) => info.name === name)?.name;
  const advised = adviceOf(useBacktest(subject), settings.confidence)?.model;
  const window = useWindow(subject);
  const request: FitRequest | undefined = window && {
    ...app.history(),
    ...window,
    ...app.holding(subject),
    ...app.fitting(subject),
    ...pick(settings, "paths", "seed"),
    confidences: app.confidences(),
    model: suitable(picked) ?? suitable(settings.model) ?? advised,
  };
  const scoring = useScoring("model");
  const run = useRun("fit", request && { ...request, ...scoring });
  return (
    <>
      <div class="model-choice">
        <SelectField
          label="Model to examine"
          value={suitable(picked) ?? ""}
          options={[
            { value: "", label: "The headline’s model" },
            ...known.map(({ name, label }) => ({ value: name, label })),
          ]}
          onChange={(model) => update({ model })}
        />
      </div>
      <Outcome run={run} doing="Fitting the model">
        {(fit) => (
          <>
            <Report fit={fit} request={request} />
            <div class="panel">
              <Fold title="Compare every mean, volatility and law">
                <Comparison request={request} current={fit} onPick={(model) => update({ model })} />
              </Fold>
            </div>
            <Reproduce run={run} />
          </>
        )}
      </Outcome>
    </>
  );
}

function Report({ fit, request }: { fit: FitResult; request?: FitRequest }) {
  const { curves, performance, samplePerformance } = fit;
  return (
    <>
      <Summary fit={fit} />
      <Parameters fit={fit} />
      {fit.portfolio && <AssetParameters fit={fit} assets={fit.portfolio.assets} />}
      {curves && (
        <>
          <div class="columns">
            <QQPlot model={fit.model} curves={curves} />
            <ResidualDensity model={fit.model} curves={curves} />
          </div>
          <div class="columns">
            <Autocorrelations curves={curves} />
            <ThresholdPlot fit={fit} />
          </div>
        </>
      )}
      <Tests fit={fit} />
      <Forecast fit={fit} request={request} />
      <PerformanceTables
        view="model"
        percent={fit.unit === "fraction"}
        sources={[
          { title: "Forecast", hint: `From the model’s law for the next ${fit.step}.`, performance },
          { title: "Sample", hint: "From the changes in the window, as they were.", performance: samplePerformance },
        ]}
      />
    </>
  );
}
