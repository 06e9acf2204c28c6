import "./stress.css";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import type { Scenario, StressResult } from "tailgauge";
import { Empty, Outcome, Paper, Reproduce, useApp, useRun } from "../../kit";
import { BookOutcome } from "../positions/checklist";
import { useHeadline } from "../risk/use-answer";
import { Detail } from "./detail";
import { Editor, NewScenario } from "./editor";
import { Ranking } from "./ranking";
import { useStress } from "./use-stress";

export function StressView() {
  const app = useApp();
  if (app.ready(app.subject.value)) return <Stress key={app.subject.value} />;
  return <Empty title="Nothing is held" text="Add positions in the Portfolio view, or pick a series under Position." />;
}

function Stress() {
  const app = useApp();
  const [subject, scenarios] = [app.subject.value, app.scenarios.value];
  const { request, proposed, ranked, market, chosen, choose } = useStress();
  const edited = typeof chosen === "number" ? scenarios[chosen] : undefined;
  const live = useRun("stress", edited && { ...request, scenarios: [edited] });
  const { answer } = useHeadline(subject);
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
    const tested = ranked(result);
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
