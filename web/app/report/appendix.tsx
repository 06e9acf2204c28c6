import type { Warning } from "tailgauge";
import { format, Panel, Table, useApp } from "../kit";
import { commandLine } from "../kit/recipe";
import type { App } from "../state/app";
import { type Shown, shownResults } from "../state/shown";
import { overrideTitle } from "../views/data/labels";

/** What a reader needs in order to judge the figures, and to get them again. */
export function Appendix() {
  const app = useApp();
  const shown = shownResults(app);
  const warnings = warningsOf(app, shown);
  return (
    <>
      <section class="results stack">
        <h2 class="report-chapter">Assumptions</h2>
        <Reading />
      </section>
      <section class="results stack">
        <h2 class="report-chapter">Warnings</h2>
        {warnings.length === 0 ? (
          <p>Neither the data nor the calculations raised a warning.</p>
        ) : (
          <Table
            title="Every warning"
            rows={warnings}
            columns={[
              { title: "Concerns", value: ({ concerns }) => concerns, prose: true },
              { title: "Warning", value: ({ message }) => message, prose: true },
            ]}
          />
        )}
      </section>
      <section class="results stack">
        <h2 class="report-chapter">Run record</h2>
        {shown.map((each, i) => (
          <Record key={i} {...each} />
        ))}
      </section>
    </>
  );
}

function Reading() {
  const app = useApp();
  const loaded = app.loaded.value;
  if (!loaded) return null;
  const { notes, skipped } = loaded.result;
  const rows = notes.map(({ file, field, message }) => ({
    file,
    topic: field ? overrideTitle(field) : "Also",
    message,
  }));
  const isBook = app.subject.value === "book";
  const reading = isBook ? app.reading.value : undefined;
  for (const message of reading ? [`${reading.summary}.`, ...reading.notes] : [])
    rows.push({ file: "Positions", topic: "Also", message });
  const leftOut = skipped.length > 0 ? `${format.plural(skipped.length, "row")} left out. ` : "";
  const currency =
    app.subject.value === "series" || (isBook && app.book.value.book?.some((row) => row.currency))
      ? ""
      : "All series are taken to be in one currency. ";
  return (
    <Table
      title="How the files were read"
      note={`${leftOut}${currency}The run record has every setting of each calculation, defaults included.`}
      rows={rows}
      columns={[
        { title: "File", value: ({ file }) => file },
        { title: "Topic", value: ({ topic }) => topic },
        { title: "Assumption", value: ({ message }) => message, prose: true },
      ]}
    />
  );
}

/** Why figures are missing, which the page says only under the pointer. */
function reasonsOf(result: object) {
  const { rows = [] } = result as { rows?: { model?: string; reason?: string }[] };
  return rows.flatMap(({ model, reason }) => (model && reason ? [{ models: [model], message: reason }] : []));
}

function warningsOf(app: App, shown: Shown[]) {
  const all = [
    ...(app.loaded.value?.result.warnings ?? []),
    ...((app.subject.value === "book" && app.reading.value?.warnings) || []),
    ...shown.flatMap(({ result }) => [...(result.warnings ?? []), ...reasonsOf(result)]),
  ];
  const rowOf = ({ models = [], series, message }: Omit<Warning, "code">) => {
    const names = models.map((model) => app.models.value.label(model, app.focus.value));
    return { concerns: [series, ...names].filter(Boolean).join("; ") || "All figures", message };
  };
  return [...new Map(all.map(rowOf).map((row) => [JSON.stringify(row), row])).values()];
}

function Record({ job: { operation, request }, result: { run } }: Shown) {
  const loaded = useApp().loaded.value;
  const { data: _, earlier, ...fields } = request as { data?: unknown; earlier?: unknown };
  const files = loaded?.sources.map(({ name }) => name) ?? [];
  const checksum = run.dataHash ? `, data checksum ${run.dataHash}` : "";
  return (
    <Panel title={operation} note={`Tailgauge ${run.version}${checksum}`}>
      <dl class="report-settings">
        {Object.entries(run.request as object).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{cut(plain(value), 400)}</dd>
          </div>
        ))}
      </dl>
      {!earlier && (
        <pre class="code">{cut(commandLine({ operation, fields, files, read: loaded?.options }), 2000)}</pre>
      )}
    </Panel>
  );
}

/** A large book would otherwise fill pages, once for each calculation. */
const cut = (text: string, most: number) =>
  text.length > most ? `${text.slice(0, most)}… (cut short: the JSON export has the whole request)` : text;

function plain(value: unknown): string {
  const items = [value].flat();
  return items.some((item) => typeof item === "object") ? JSON.stringify(value) : items.join(", ");
}
