import "./stress.css";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import type { Scenario, StressResult } from "tailgauge";
import { Empty, Outcome, Paper, Reproduce, useApp, useRun, useViewData } from "../../kit";
import { BookOutcome } from "../positions/checklist";
import { useGrouping } from "../positions/sources";
import { useHeadline } from "../risk/use-answer";
import { Detail } from "./detail";
import { Editor, NewScenario } from "./editor";
import { Ranking } from "./ranking";
import type { Tested } from "./shown";

export function StressView() {
  const app = useApp();
  if (app.ready(app.subject.value)) return <Stress key={app.subject.value} />;
  return <Empty title="Nothing is held" text="Add positions in the Portfolio view, or pick a series under Position." />;
}

function Stress() {
  const app = useApp();
  const [subject, scenarios] = [app.subject.value, app.scenarios.value];
  const [{ market, chosen }, choose] = useViewData<{ market: string; chosen?: string | number }>("stress", {
    market: "",
    chosen: undefined,
  });
  const { groupBy } = useGrouping("stress");
  const held =
    subject === "book" ? { ...app.book.value, groupBy: app.book.value.book && groupBy } : app.holding(subject);
  const isLoaded = app.table.value?.series.some(({ name }) => name === market);
  const request = {
    ...app.history(),
    ...held,
    backfill: subject !== "series" || undefined,
    market: isLoaded ? market : undefined,
  };
  // The user's scenarios run apart, so that an edit or a mistake in one leaves the rest standing.
  const proposed = useRun("stress", { ...request, confidence: app.settings.value.confidence });
  const all = useRun("stress", scenarios.length > 0 && { ...request, scenarios });
  const edited = typeof chosen === "number" ? scenarios[chosen] : undefined;
  const live = useRun("stress", edited && { ...request, scenarios: [edited] });
  const answer = useHeadline(subject);
  const onPaper = useContext(Paper);

  const below = useRef<HTMLDivElement>(null);
  const seen = useRef(chosen);
  useLayoutEffect(() => {
    if (chosen !== seen.current && chosen !== undefined)
      below.current?.scrollIntoView({ block: "start", behavior: "smooth" });
    seen.current = chosen;
  }, [chosen]);

  const set = (next: Scenario[], place?: number) => {
    app.scenarios.value = next;
    choose({ chosen: place });
  };
  const body = (result: StressResult) => {
    const ownRows = all.result?.rows.length === scenarios.length ? all.result : undefined;
    const tested: Tested[] = [
      ...result.rows.map((row) => ({ row, result })),
      ...scenarios.map(({ name }, own) => ({
        own,
        result: ownRows ?? result,
        row: ownRows?.rows[own] ?? { name, label: name, kind: "shock", profit: null, reason: all.error?.message },
      })),
    ].sort((a, b) => (a.row.profit ?? Number.MAX_VALUE) - (b.row.profit ?? Number.MAX_VALUE));
    const picked =
      tested.find(({ row, own }) => (own ?? row.name) === chosen) ??
      tested.find(({ own }) => own === undefined || onPaper);
    const place = edited && picked?.own;
    const change = (scenario: Scenario) => set(scenarios.with(place ?? 0, scenario), place);
    return (
      <>
        <Ranking
          {...{ tested, picked, result, answer, market }}
          onPick={({ row, own }) => choose({ chosen: own ?? row.name })}
          onMarket={(name) => choose({ market: name })}
        >
          <NewScenario result={result} onAdd={(added) => set([...scenarios, ...added], scenarios.length)} />
        </Ranking>
        <div ref={below} class="stack stress-chosen">
          {edited && place !== undefined ? (
            <>
              <Editor
                key={place}
                scenario={edited}
                result={live.result ?? result}
                onChange={change}
                onRemove={() => set(scenarios.toSpliced(place, 1))}
              />
              <Outcome run={live} doing="Repricing">
                {(own) =>
                  own.rows[0] && (
                    <Detail
                      row={own.rows[0]}
                      result={own}
                      scenario={edited}
                      onChange={change}
                      known={result.warnings}
                    />
                  )
                }
              </Outcome>
            </>
          ) : (
            picked && <Detail {...picked} known={result.warnings} />
          )}
        </div>
        <Reproduce run={proposed} />
      </>
    );
  };
  return subject === "book" ? (
    <BookOutcome run={proposed}>{body}</BookOutcome>
  ) : (
    <Outcome run={proposed} doing="Replaying the crises">
      {body}
    </Outcome>
  );
}
