import type { BacktestResult, BacktestRow, Recommendation } from "tailgauge";
import { format, ModelName, Stat, Stats, Warnings, warningsOf } from "../../kit";
import { verdictOf } from "./ranking";
import { spanOf } from "./record";

interface AdviceProps {
  result: BacktestResult;
  /** The rows of one confidence, best first. */
  rows: readonly BacktestRow[];
  narrowed: boolean;
  complete: boolean;
  onFull: () => void;
}

/** Which model to trust and why, and the extent of the test that says so. */
export function Advice({ result, rows, narrowed, complete, onFull }: AdviceProps) {
  const { plan, step, forecasts, warnings } = result;
  const advice = result.recommended?.find(({ confidence }) => confidence === rows[0]?.confidence);
  const unsettled = complete
    ? "This test is too short to judge the models. A verdict needs 250 forecasts."
    : "Testing, newest days first…";
  const passed = rows.filter((row) => verdictOf(row)[0] === "good").length;
  // The notes below say both already.
  const general = warningsOf(warnings).filter(({ code }) => code !== "short-backtest" && code !== "no-vol-risk");
  const failures = warnings.filter(({ code }) => code === "failed-windows" || code === "missing-forecasts");
  return (
    <section class="panel">
      <div class="backtest-answer">
        <div class="stack tight" data-testid="backtest-advice">
          {advice ? <Recommended {...{ advice, rows, narrowed }} /> : <p class="lede">{unsettled}</p>}
        </div>
        <Stats>
          <Stat label={complete ? "Forecasts tested" : "Tested so far"} term="backtest" note={spanOf(forecasts)}>
            {format.count(forecasts.outcomes.length)}
          </Stat>
          <Stat
            label="Models that passed"
            hint="Those whose exceptions are not too many, too few, bunched together or clearly beyond the ES."
          >
            {advice ? `${passed} of ${rows.length}` : "–"}
          </Stat>
          <Stat label="Window" term="window">
            {format.plural(plan.window, step)}
          </Stat>
          <Stat label="Refitted" hint="How often the parameters are estimated again. Volatility moves on regardless.">
            every {plan.refitEvery === 1 ? step : format.plural(plan.refitEvery, step)}
          </Stat>
        </Stats>
      </div>
      <Warnings warnings={[...failures, ...general]} />
      {(plan.note || result.notes.length > 0) && (
        <p class="note">
          {[...result.notes, plan.note].join(" ")}{" "}
          {plan.note && complete && (
            <button type="button" class="link" onClick={onFull}>
              Run it in full
            </button>
          )}
        </p>
      )}
    </section>
  );
}

function Recommended(props: { advice: Recommendation; rows: readonly BacktestRow[]; narrowed: boolean }) {
  const { advice, rows, narrowed } = props;
  const scope = `${narrowed ? "Over this period, at" : "At"} ${format.level(advice.confidence)}`;
  const alike = rows.filter((row) => advice.indistinguishable.includes(row.model));
  return (
    <>
      <p class="lede">
        {advice.basis === "least-bad"
          ? `${scope}, no model passed. The least bad is `
          : `${scope}, the model to trust is `}
        <strong>{advice.label}</strong>.
      </p>
      <p>{rows[0]?.summary}</p>
      {advice.basis !== "least-bad" && <p>{advice.reason}</p>}
      {alike.length > 0 && (
        <p class="backtest-alike">
          <span>The test cannot tell it from:</span>
          {alike.map(({ model, label }) => (
            <ModelName key={model} model={model} label={label} />
          ))}
        </p>
      )}
      {narrowed && <p class="note">The Risk view follows the whole test, not this period.</p>}
    </>
  );
}
