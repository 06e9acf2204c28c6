import type { Warning } from "tailgauge";
import { warningsOf } from "../../kit";
import type { App } from "../../state/app";
import { underlyingsOf } from "../../state/workspace";
import type { Figures } from "./figures";

/** Reading finds these in a whole file; the engine finds them again in the rows that it uses. */
const ofRows = ["stale-prices", "date-gap", "suspect-jump"];

/** The reader's warnings about what is held: those that bear on the figures, and those of rows outside the window. */
function readingWarnings(app: App, shown: readonly Warning[]) {
  const held = {
    series: [app.series.value],
    portfolio: Object.keys(app.portfolio.value.weights),
    book: underlyingsOf(app.book.value),
  }[app.subject.value];
  const all = app.loaded.value?.result.warnings.filter(app.stillHolds) ?? [];
  const isSummary = ({ code }: Warning) => all.some((other) => other.code === code && other.series);
  const unsaid = all
    .filter((warning) => (warning.series ? held.includes(warning.series) : !isSummary(warning)))
    .filter(({ code, series }) => !shown.some((other) => other.code === code && (other.series ?? series) === series));
  return {
    bearing: unsaid.filter(({ code }) => !ofRows.includes(code)),
    elsewhere: unsaid.filter(({ code }) => ofRows.includes(code)),
  };
}

/** The warnings that bear on a model's figures, those of rows outside the window, and a remark on its fit. */
export function doubtsOf(app: App, figures: Figures, model: string) {
  const own = warningsOf(figures.warnings, model).map((warning) => ({ ...warning, models: undefined }));
  const { bearing, elsewhere } = readingWarnings(app, figures.warnings);
  const all = [...own, ...warningsOf(figures.warnings), ...bearing];
  // That a fit was kept to true densities tells how the model works, and is no reason to doubt its figure.
  const remark = own.find(({ code }) => code === "constrained-density");
  return { warnings: all.filter((warning) => warning !== remark), elsewhere, remark };
}
