import { useContext, useMemo } from "preact/hooks";
import type { Bridge, ChangeResult, Earlier } from "tailgauge";
import { Button, Fold, format, Outcome, Panel, Paper, Table, useApp, useRun, useWindow, Warnings } from "../../kit";
import type { App } from "../../state/app";
import { continues } from "../../state/carry-over";
import { splitsOf } from "../../state/requests";
import { pick } from "../../state/settings";
import type { Workspace } from "../../state/workspace";
import { signed } from "../options/shown";
import { amountsOf } from "../stress/shown";
import type { Answer } from "./use-answer";

/** What was held at the last save; undefined if that was something else altogether. */
function holdingsThen(app: App, then: Workspace): Earlier | undefined {
  const [subject, book] = [app.subject.value, app.book.value];
  if (then.subject !== subject) return undefined;
  if (subject === "book") {
    const isAlike = (["baseCurrency", "portfolio"] as const).every((field) => then.book[field] === book[field]);
    const held = then.book.book && book.book;
    return isAlike && held
      ? { ...pick(then.book, "book", "asOf", "spots", "fxRates"), rate: then.book.rate ?? 0 }
      : undefined;
  }
  const size = app.sizeOf(subject);
  const amount = size && app.settings.value[size] !== undefined ? pick(then.settings, size) : {};
  if (subject === "series") return then.series === app.series.value ? amount : undefined;
  return { ...then.portfolio, ...amount };
}

/** The headline's move since the last save, once newer files have come. */
export function useChange(answer: Answer | undefined) {
  const app = useApp();
  const [subject, loaded, then] = [app.subject.value, app.loaded.value, app.lastSaved.value];
  const window = useWindow(subject);
  const data = useMemo(
    () => then?.loaded && loaded && continues(then.loaded, loaded) && pick(then.loaded.result, "dates", "series"),
    [then, loaded],
  );
  const held = then && holdingsThen(app, then);
  const { confidences: _, models: __, ...today } = subject === "book" ? app.bookRequest() : app.riskRequest(subject);
  const request = answer &&
    window &&
    data &&
    held && {
      ...today,
      ...window,
      ...pick(answer, "model", "confidence", "esConfidence"),
      since: then.settings.to,
      earlier: { ...held, data, splits: splitsOf(then.viewData) },
    };
  return useRun("explainChange", request);
}

/** A report has it once, in the chapter that says `onPaper`. */
export function SinceLastSave({ answer, onPaper }: { answer: Answer | undefined; onPaper?: boolean }) {
  const app = useApp();
  const run = useChange(useContext(Paper) && !onPaper ? undefined : answer);
  if (run.status === "idle" || !answer) return null;
  const dismiss = (
    <Button kind="quiet" icon="close" label="Stop comparing" onClick={() => (app.lastSaved.value = undefined)} />
  );
  return (
    <Panel title="Since the last save" actions={dismiss}>
      <Outcome run={run} doing="Comparing the two days">
        {(result) => <Explanation result={result} answer={answer} />}
      </Outcome>
    </Panel>
  );
}

function Explanation({ result, answer }: { result: ChangeResult; answer: Answer }) {
  const app = useApp();
  const amount = amountsOf(app.unitOf(app.subject.value, result.unit), [result.var.before, result.var.after]);
  type Row = Bridge & { name: string };
  const rows: Row[] = [
    { name: `VaR ${format.level(answer.confidence)}`, ...result.var },
    ...(result.es ? [{ name: `ES ${format.level(answer.esConfidence)}`, ...result.es }] : []),
  ];
  return (
    <div class="stack" data-testid="change">
      <p>{result.sentence}</p>
      <Table
        title="From then to now"
        note={`Both days are under “${result.label}” and today’s settings. The part from positions is what today’s holdings would have added in the earlier market.`}
        rows={rows}
        columns={[
          { title: "Figure", value: (row) => row.name },
          { title: "Then", value: (row) => row.before, format: amount },
          { title: "Positions", value: (row) => row.positions, format: signed(amount) },
          { title: "Market", value: (row) => row.market, format: signed(amount) },
          { title: "Now", value: (row) => row.after, format: amount },
        ]}
      />
      {result.trades.length > 0 && (
        <Fold title={`${format.plural(result.trades.length, "change")} in what is held`}>
          <Table
            title="Changes in what is held"
            rows={result.trades}
            pageSize={10}
            columns={[
              { title: "Position", value: (row) => row.label },
              { title: "Then", value: (row) => row.before, format: format.editable },
              { title: "Now", value: (row) => row.after, format: format.editable },
            ]}
          />
        </Fold>
      )}
      <Warnings warnings={result.warnings.filter(({ code }) => code === "earlier-unmodelled")} />
    </div>
  );
}
