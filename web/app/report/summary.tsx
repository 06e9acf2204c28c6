// The report's first page, for a reader who will see no other.
import type { BookRiskResult } from "tailgauge";
import { format, Panel, ProblemNotice, Table, useApp } from "../kit";
import { moneyFor } from "../views/options/shown";
import { useChange } from "../views/risk/change";
import { doubtsOf } from "../views/risk/doubts";
import type { Figures } from "../views/risk/figures";
import { Caption, Headline } from "../views/risk/headline";
import { Standing } from "../views/risk/trust";
import { type Answer, useHeadline } from "../views/risk/use-answer";
import { amountsOf, lossOf, periodOf } from "../views/stress/shown";
import { useStress } from "../views/stress/use-stress";

/** As many as fit on one sheet. */
const [mostRows, mostCaveats] = [5, 6];

export function Summary({ stressed }: { stressed: boolean }) {
  const app = useApp();
  const { answer, figures, book, error } = useHeadline(app.subject.value);
  const change = useChange(answer).fresh;
  if (error) return <ProblemNotice error={error} />;
  if (!answer || !figures) return null;
  return (
    <>
      <section class="panel">
        <Caption figures={figures} />
        <Headline answer={answer} />
        <div class="row">
          <Standing answer={answer} />
          <strong>{answer.label}</strong>
        </div>
        <p>{[answer.grounds, answer.record?.summary].filter(Boolean).join(" ")}</p>
        {change && <p>{change.sentence}</p>}
      </section>
      <LargestRisks {...{ answer, figures, book }} />
      {stressed && <WorstStresses />}
      <Caveats {...{ answer, figures }} notes={book?.notes ?? figures.notes ?? []} />
    </>
  );
}

function LargestRisks({ answer, figures, book }: { answer: Answer; figures: Figures; book?: BookRiskResult }) {
  const { model, esConfidence, es, esAmount, forES } = answer;
  const ofBook = book?.rows.find((row) => row.model === model && row.confidence === esConfidence)?.contributions;
  const parts = book
    ? book.positions?.map(({ label }, i) => ({ label, part: ofBook?.[i] ?? Number.NaN }))
    : forES.contributions?.map(({ series, es }) => ({ label: series, part: es ?? Number.NaN }));
  const known = parts?.filter(({ part }) => Number.isFinite(part)) ?? [];
  if (known.length < 2 || !es) return null;
  const perUnit = (esAmount ?? es) / es;
  return (
    <Table
      title="The largest risks"
      note={`Each one’s part of the ES ${format.level(esConfidence)}${known.length > mostRows ? `, among ${format.plural(known.length, "holding")}` : ""}.`}
      rows={known.toSorted((a, b) => b.part - a.part).slice(0, mostRows)}
      columns={[
        { title: "Holding", value: ({ label }) => label },
        {
          title: "Part of the ES",
          value: ({ part }) => part * perUnit,
          format: esAmount === null ? format.inUnit(figures.unit) : moneyFor([esAmount]),
          bar: () => "accent",
        },
        { title: "Share", value: ({ part }) => part / es, format: format.percentTo(1) },
      ]}
    />
  );
}

function WorstStresses() {
  const app = useApp();
  const { proposed, ranked } = useStress();
  const result = proposed.fresh;
  if (!result) return null;
  const rows = ranked(result)
    .map(({ row }) => row)
    .filter(({ profit, kind }) => profit !== null && kind !== "tail")
    .slice(0, mostRows);
  const unreached = result.unreached?.length ?? 0;
  const lack =
    unreached > 0 ? ` The history does not reach ${format.plural(unreached, "named crisis", "named crises")}.` : "";
  return (
    <Table
      title="The worst stresses"
      note={`What each would cost these holdings at once.${lack}`}
      rows={rows}
      columns={[
        { title: "Scenario", value: ({ label }) => label },
        {
          title: "Loss",
          value: lossOf,
          format: amountsOf(app.unitOf(app.subject.value, result.unit), rows.map(lossOf)),
          bar: ({ profit }) => (Number(profit) > 0 ? "good" : "bad"),
        },
        { title: "Period", value: (row) => periodOf(row) ?? "" },
      ]}
    />
  );
}

function Caveats({ answer, figures, notes }: { answer: Answer; figures: Figures; notes: string[] }) {
  const app = useApp();
  const ofFile = (app.subject.value === "book" && app.reading.value?.warnings) || [];
  const warnings = [...ofFile, ...doubtsOf(app, figures, answer.model).warnings].map(({ message }) => message);
  const all = [...new Set([...warnings, ...notes])];
  const more = all.length - mostCaveats;
  return (
    <Panel title="What was assumed or left out">
      <ul class="report-caveats">
        {all.slice(0, mostCaveats).map((text) => (
          <li key={text}>{text}</li>
        ))}
        {more > 0 && <li>The later chapters have {format.count(more)} more.</li>}
        <li>
          The figures rest on past moves and on unchanged holdings. They leave out default and the cost of selling.
        </li>
      </ul>
    </Panel>
  );
}
