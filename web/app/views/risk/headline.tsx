import { format, inPageWords, Term, useApp } from "../../kit";
import { type Answer, type Figures, odds } from "./answer";

interface HeadlineProps {
  figures: Figures;
  answer: Answer;
  horizon: number;
}

/** What the figures are of, and as of when. */
export function Caption({ figures }: { figures: Figures }) {
  const app = useApp();
  const subject = app.subject.value;
  const holdings = Object.keys(app.portfolio.value.weights).length;
  const name = {
    series: app.series.value,
    portfolio: `Portfolio of ${format.plural(holdings, "holding")}`,
    book: "Option book",
  }[subject];
  const [size, { dv01 }] = [app.sizeOf(subject), app.settings.value];
  const facts = [
    app.loaded.value?.simulated && "simulated data",
    figures.value && `${figures.value < 0 ? "short" : "worth"} ${format.money(Math.abs(figures.value))}`,
    size === "dv01" && dv01 && `DV01 ${format.money(dv01)}`,
    figures.losesOn === "rise" && figures.unit !== "money" && "loses on a rise",
    app.settings.value.changes === "log" &&
      `log returns${figures.value ? ", turned back into money for the amounts" : ""}`,
    figures.asOf && `as of ${format.date(figures.asOf)}`,
    `fitted to ${format.plural(figures.observations, "change")}`,
    subject !== "series" && "all series taken to be in one currency",
  ];
  return (
    <header class="risk-caption">
      <h2>{name}</h2> <p class="note">{facts.filter(Boolean).join(" · ")}</p>
    </header>
  );
}

/** The answer in words and money. */
export function Headline({ figures: { step, unit, losesOn }, answer, horizon }: HeadlineProps) {
  const { forVaR, forES } = answer;
  if (forVaR.var === null) {
    return (
      <p class="headline" data-testid="headline">
        This model gives no figure here. {inPageWords(forVaR.reason ?? "")}
      </p>
    );
  }
  const noun = horizon > 1 ? "case" : step;
  const on = noun === "day" ? "on" : "in";
  const share = (confidence: number) => {
    const [times, outOf] = odds(confidence);
    return `${format.plural(times, noun)} in ${format.count(outOf)}`;
  };
  const opening = horizon > 1 ? `Over ${format.plural(horizon, step)}, in` : on === "on" ? "On" : "In";
  const those = forES.confidence === forVaR.confidence ? `those ${noun}s` : `the worst ${share(forES.confidence)}`;
  const gains = forVaR.var < 0;
  const outcome = gains ? "to gain less" : unit === "rate" ? `the rate to ${losesOn} more` : "to lose more";
  return (
    <p class="headline" data-testid="headline" aria-live="polite">
      {opening} {share(forVaR.confidence)}, expect {outcome} than{" "}
      <Figure term="var" size={forVaR.var} amount={forVaR.varAmount} unit={unit} />
      {forES.es === null ? (
        ". The average of those losses cannot be given."
      ) : (
        <>
          ; {on} {those}, {forES.es < 0 ? "a gain of " : gains ? "a loss of " : ""}
          <Figure term="es" size={forES.es} amount={forES.esAmount} unit={unit} /> on average.
        </>
      )}
    </p>
  );
}

function Figure({
  term,
  size,
  amount,
  unit,
}: {
  term: "var" | "es";
  size: number;
  amount: number | null;
  unit: string;
}) {
  return (
    <span class="headline-figure">
      <strong>
        <Term class="bare" term={term}>
          {format.inUnit(unit)(Math.abs(size))}
          {unit === "points" && " points"}
        </Term>
      </strong>
      {amount !== null &&
        unit !== "money" &&
        ` (${unit === "rate" && amount > 0 ? "a loss of " : ""}${format.money(Math.abs(amount))})`}
    </span>
  );
}
