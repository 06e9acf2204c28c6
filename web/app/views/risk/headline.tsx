import { format, Term, useApp } from "../../kit";
import { nameOfBook } from "../../state/workspace";
import type { Figures } from "./figures";
import type { Answer } from "./use-answer";

/** What the figures are of, and as of when. */
export function Caption({ figures }: { figures: Figures }) {
  const app = useApp();
  const subject = app.subject.value;
  const holdings = Object.keys(app.portfolio.value.weights).length;
  const name = {
    series: app.series.value,
    portfolio: `Portfolio of ${format.plural(holdings, "holding")}`,
    book: nameOfBook(app.book.value),
  }[subject];
  const [size, { dv01 }] = [app.sizeOf(subject), app.settings.value];
  const facts = [
    app.loaded.value?.simulated && "simulated data",
    figures.value && `${figures.value < 0 ? "short" : "worth"} ${format.money(Math.abs(figures.value))}`,
    size === "dv01" && dv01 && `DV01 ${format.money(dv01)}`,
    figures.losesOn === "rise" && figures.unit !== "money" && "loses on a rise",
    app.settings.value.changes === "log" &&
      `log returns${figures.value && subject !== "book" ? ", turned back into money for the amounts" : ""}`,
    figures.asOf && `as of ${format.date(figures.asOf)}`,
    `fitted to ${format.plural(figures.observations, "change")}`,
    subject !== "series" &&
      (figures.baseCurrency ? `in ${figures.baseCurrency}` : "all series taken to be in one currency"),
  ];
  return (
    <header class="risk-caption">
      <h2>{name}</h2> <p class="note">{facts.filter(Boolean).join(" · ")}</p>
    </header>
  );
}

/** The answer in words and money. */
export function Headline({ answer: { parts } }: { answer: Answer }) {
  return (
    <p class="headline" data-testid="headline" aria-live="polite">
      {parts.map(({ text, field }) =>
        field === "var" || field === "es" ? (
          <strong key={field} class="headline-figure">
            <Term class="bare" term={field}>
              {text}
            </Term>
          </strong>
        ) : (
          text
        ),
      )}
    </p>
  );
}
