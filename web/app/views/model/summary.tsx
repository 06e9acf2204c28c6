import type { Diagnostic, FitResult } from "tailgauge";
import { Badge, format, Notice, Stat, Stats, useApp, Warnings } from "../../kit";

/** The three things that a model should get right, and the tests that bear on each. */
function findingsOf({ tests }: FitResult) {
  const finding = (passed: string, failed: string, ...outcomes: (Diagnostic | undefined)[]) => {
    const made = outcomes.filter((test) => typeof test?.p === "number");
    const rejected = made.some((test) => test?.rejected);
    return made.length > 0 ? [{ rejected, text: rejected ? failed : passed }] : [];
  };
  return [
    ...finding("No autocorrelation left", "Autocorrelation is left", tests?.ljungBox),
    ...finding("No volatility clusters left", "Volatility clusters are left", tests?.ljungBoxSquared, tests?.archLm),
    ...finding("The law fits the shape", "The law misses the shape", tests?.hellinger),
  ];
}

function verdictOf(failed: number, checks: number): string {
  if (checks === 0) return "";
  if (failed === 0) return "Its residuals pass every check.";
  return `Its residuals fail ${failed} of ${format.plural(checks, "check")}.`;
}

export function Summary({ fit }: { fit: FitResult }) {
  const { horizon = 1 } = useApp().settings.value;
  const findings = findingsOf(fit);
  const sample = `${format.plural(fit.observations, fit.step)}${fit.asOf ? ` up to ${format.date(fit.asOf)}` : ""}`;
  const negativeMass = fit.portfolio?.negativeMass;
  const stats = [
    { label: "Log-likelihood", hint: "How probable the model makes the data. Higher is better.", x: fit.logLikelihood },
    { label: "AIC", hint: "The likelihood, less a charge for each parameter. Lower is better.", x: fit.aic },
    { label: "BIC", hint: "The same with a heavier charge, which favours simple models.", x: fit.bic },
    { label: "Residual skewness", term: "skewness" as const, x: fit.residuals?.skewness },
    { label: "Residual kurtosis", term: "kurtosis" as const, x: fit.residuals?.kurtosis },
  ];
  return (
    <section class="panel" aria-label="Summary">
      <p class="lede" data-testid="model-summary">
        <strong>{fit.label}</strong>
        {fit.performance ? `, fitted to ${sample}. ` : ` gives no figures for the ${sample}. `}
        {verdictOf(findings.filter(({ rejected }) => rejected).length, findings.length)}
      </p>
      {findings.length > 0 && (
        <div class="row">
          {findings.map(({ rejected, text }) => (
            <Badge key={text} tone={rejected ? "caution" : "good"}>
              {text}
            </Badge>
          ))}
        </div>
      )}
      <Stats>
        {stats.map(
          ({ x, ...stat }) =>
            typeof x === "number" && (
              <Stat key={stat.label} {...stat}>
                {format.fixed(2)(x)}
              </Stat>
            ),
        )}
        {typeof negativeMass === "number" && (
          <Stat label="Negative mass" hint="How much of the joint density lies below zero, which a true one cannot.">
            {format.percent(negativeMass)}
          </Stat>
        )}
      </Stats>
      <p class="note">
        {fit.losesOn === "rise" &&
          "A rise is the loss here, so the model is fitted to the changes with their signs reversed. "}
        {fit.portfolio?.assets[0]?.observed &&
          "The likelihood is the copula’s alone, so compare it only with other copulas. "}
        {fit.tests && "A residual is a change, less its expected value, over its expected volatility. "}
        This view shows the fit to the past{horizon > 1 && ` and one ${fit.step} ahead, whatever the horizon`}; the
        Backtest view shows whether the forecasts held.
      </p>
      {!fit.performance && fit.reason && fit.warnings.every(({ code }) => code !== "failed-fit") && (
        <Notice tone="caution">{fit.reason}</Notice>
      )}
      <Warnings warnings={fit.warnings.map((warning) => ({ ...warning, models: undefined }))} />
    </section>
  );
}
