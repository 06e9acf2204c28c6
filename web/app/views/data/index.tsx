import type { ReadResult, Warning } from "tailgauge";
import { FileButton, format, useApp, useViewData, Warnings } from "../../kit";
import { Assumptions } from "./assumptions";
import { RowsAsRead, SkippedRows } from "./rows";
import { SeriesChart, SeriesList } from "./series";
import { Splits } from "./splits";
import { Statistics } from "./statistics";
import "./data.css";

export function DataSourcesView() {
  const app = useApp();
  const loaded = app.loaded.value;
  const [choice, choose] = useViewData("data", { series: "" });
  if (!loaded) return null;
  const { result, sources } = loaded;
  const named = (name?: string) => result.series.find((series) => series.name === name);
  const shown = named(choice.series) ?? named(app.series.value) ?? result.series[0];
  if (!shown) return null;
  const warnings = result.warnings.filter(app.stillHolds);
  const origin = sources.length === 1 ? sources[0]?.name : format.plural(sources.length, "file");
  return (
    <div class="stack">
      <section class="panel data-summary">
        <div>
          <p class="lede" data-testid="data-summary">
            {summaryOf(result)}
          </p>
          <p class="note">
            {loaded.simulated ? "A simulated sample." : `From ${origin}.`} {findingsOf(warnings)}
          </p>
        </div>
        {!loaded.simulated && <FileButton onFiles={app.files.add}>Join more files</FileButton>}
      </section>
      <Warnings warnings={warnings} />
      <SeriesChart result={result} shown={shown} onShow={(series) => choose({ series })} />
      <SeriesList result={result} />
      <Assumptions loaded={loaded} />
      <Splits />
      <SkippedRows result={result} severalFiles={sources.length > 1} />
      <Statistics names={result.series.map(({ name }) => name)} shown={shown.name} />
      <RowsAsRead result={result} />
    </div>
  );
}

const frequencies = new Map([
  ["day", "daily row"],
  ["week", "weekly row"],
  ["month", "monthly row"],
  ["quarter", "quarterly row"],
  ["year", "yearly row"],
]);

function summaryOf({ dates, series, step }: ReadResult): string {
  const rows = format.plural(series[0]?.values.length ?? 0, frequencies.get(step) ?? "row");
  const [first, last] = [dates?.[0], dates?.at(-1)];
  const span = first && last ? `from ${format.date(first)} to ${format.date(last)}` : "without dates";
  return `${format.plural(series.length, "series", "series")} in ${rows}, ${span}.`;
}

function findingsOf(warnings: readonly Warning[]): string {
  if (warnings.length === 0) return "No jumps, holes, stale runs or repeated dates were found.";
  return `${format.plural(warnings.length, "finding")} below may affect the figures.`;
}
