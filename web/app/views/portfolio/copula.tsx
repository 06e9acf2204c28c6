import type { FitResult } from "tailgauge";
import {
  Chart,
  format,
  Notice,
  Outcome,
  Panel,
  Reproduce,
  SelectField,
  Stat,
  Stats,
  useApp,
  useRun,
  useViewData,
  useWindow,
  Warnings,
  warningsOf,
} from "../../kit";
import { pick } from "../../state/settings";
import { useChoice } from "./choice";
import { heldIn } from "./weights";

/** Two holdings' ranks, as they were beside as a copula draws them. */
export function Copula({ byRisk }: { byRisk: readonly { series: string }[] }) {
  const app = useApp();
  const { copula, choose } = useChoice();
  const held = heldIn(app.portfolio.value);
  const usual = [...byRisk.map(({ series }) => series), ...held];
  const [kept, keep] = useViewData("portfolio", { across: "", up: "" });
  const across = [kept.across, ...usual].find((name) => held.includes(name)) ?? "";
  const up = [kept.up, ...usual].find((name) => held.includes(name) && name !== across) ?? "";
  const window = useWindow("portfolio");
  const run = useRun(
    "fit",
    window && {
      ...app.history(),
      ...app.fitting("portfolio"),
      ...pick(app.settings.value, "seed"),
      ...window,
      // The forecast is not shown, so its simulation can be small.
      ...{ series: [across, up], model: copula, paths: 5000 },
    },
  );
  const copulas = app.models.value.of("portfolio").filter(({ name }) => name.startsWith("copula-"));
  return (
    <Panel
      title="How two holdings move together"
      note="Each point is one period, placed by the rank of each holding's shock. A crowd at the lower left means that they fall together."
    >
      <div class="portfolio-fields">
        <SelectField label="Across" value={across} options={held} onChange={(name) => keep({ across: name })} />
        <SelectField
          label="Up"
          value={up}
          options={held.filter((name) => name !== across)}
          onChange={(name) => keep({ up: name })}
        />
        <SelectField
          label="Copula"
          hint="The rule that links the holdings, apart from each one's own law."
          value={copula}
          options={copulas.map(({ name, label }) => ({ value: name, label }))}
          onChange={(name) => choose({ copula: name })}
        />
      </div>
      <Outcome run={run} doing="Fitting the copula">
        {(result) => (
          <>
            <Scatters result={result} />
            <Reproduce run={run} />
          </>
        )}
      </Outcome>
    </Panel>
  );
}

function Scatters({ result }: { result: FitResult }) {
  const { portfolio, params, likelihoodRatios, model } = result;
  const [across, up] = portfolio?.assets ?? [];
  if (!across || !up) return <Notice tone="caution">{result.reason ?? "The copula could not be fitted."}</Notice>;
  const axis = (series: string) => ({ label: `Rank of ${series}`, min: 0, max: 1, format: format.percentTo(0) });
  const scatter = (title: string, label: string, side: "observed" | "simulated") => (
    <Chart
      title={title}
      x={axis(across.series)}
      y={axis(up.series)}
      height={320}
      traces={[
        {
          label,
          x: across[side],
          y: up[side] ?? [],
          kind: "points",
          width: 3,
          ...(side === "observed" ? { colour: "ink" } : { model }),
        },
      ]}
    />
  );
  const [test] = likelihoodRatios;
  return (
    <>
      <div class="columns">
        {scatter("The data", "Past shocks", "observed")}
        {scatter("The copula", "As many draws", "simulated")}
      </div>
      <Stats>
        <Stat label="Correlation" hint="The copula's own correlation parameter.">
          {format.fixed(2)(params.rho ?? Number.NaN)}
        </Stat>
        {params.nu !== undefined && (
          <Stat
            label="Degrees of freedom"
            hint="The lower, the more often extremes come together. Above 30 it is all but Gaussian."
          >
            {format.fixed(1)(params.nu)}
          </Stat>
        )}
        {portfolio?.negativeMass != null && (
          <Stat label="Negative mass" hint="How much of the joint density lies below zero. A true law has none.">
            {format.percentTo(1)(portfolio.negativeMass)}
          </Stat>
        )}
        {typeof test?.p === "number" && (
          <Stat
            label="Against the Gaussian copula, p"
            hint="A likelihood-ratio test. Under 0.05, the Gaussian copula is rejected."
            note={test.verdict}
          >
            {format.pValue(test.p)}
          </Stat>
        )}
      </Stats>
      <Warnings warnings={warningsOf(result.warnings, model).filter(({ code }) => ofShape.includes(code))} />
    </>
  );
}

/** The other warnings concern a forecast, which is not shown. */
const ofShape = ["boundary-fit", "negative-mass", "repaired-correlation"];
