// A report's figures for other programs.
import { delimited } from "../kit/export";
import { jobsOf, shownResults } from "../state/shown";
import type { Draft } from "./compose";

/** Every table in full, each under its title, with a blank line between. */
export function asCsv({ tables, element }: Draft): string {
  const places = [...element.querySelectorAll(".export")];
  const blocks = places.flatMap((place) => {
    const table = tables.get(place);
    return table ? [delimited([[table.title], ...table.cells()])] : [];
  });
  return `\ufeff${blocks.join("\r\n")}`;
}

/** The engine's results as it gave them, and what the reader assumed. */
export function asJson({ app, title, made }: Draft): string {
  const { sources = [], result: read } = app.loaded.value ?? {};
  const failed = jobsOf(app).filter((job) => job.state.value.error);
  const report = {
    title,
    made,
    files: sources.map(({ name }) => name),
    notes: read?.notes,
    warnings: read?.warnings,
    results: shownResults(app).map(({ job, result }) => ({ operation: job.operation, result })),
    errors: failed.map(({ operation, state }) => ({ operation, message: state.value.error?.message })),
  };
  return `${JSON.stringify(report, (_, value) => (value instanceof Float64Array ? [...value] : value))}\n`;
}
