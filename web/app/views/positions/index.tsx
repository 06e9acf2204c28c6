import { useEffect, useState } from "preact/hooks";
import { Reproduce, useApp, useBacktest, useRun, useWindow } from "../../kit";
import { Answer } from "../options/methods";
import { figuresOfBook } from "../risk/figures";
import { adviceOf } from "../risk/trust";
import { useAnswer } from "../risk/use-answer";
import { BookOutcome } from "./checklist";
import { PositionList } from "./list";
import { DV01, Sources, useGrouping, WorstDays } from "./sources";
import { WhatIf } from "./what-if";

/** A list of positions: its risk, where that comes from, and what a trade would do to it. */
export function PositionsView() {
  const app = useApp();
  const { confidence, esConfidence = confidence, model: chosen } = app.settings.value;
  const window = useWindow("book");
  const { groupBy } = useGrouping("portfolio");
  const advised = adviceOf(useBacktest("book"), confidence)?.model;
  const [splitUnder, setSplitUnder] = useState<string>();
  // Only the models that could lead are run. The risk is split under the lead until the headline turns out to be another's.
  const all = app.bookRequest();
  const known = app.models.value.of("book").map(({ name }) => name);
  const models = all.models ?? known.filter((name) => ["blend", advised, chosen].includes(name));
  const request = window && { ...all, ...window, models, confidences: [...new Set([confidence, esConfidence])] };
  const model = models.find((name) => name === splitUnder);
  const run = useRun("bookRisk", request && { ...request, model, groupBy, breakdown: true, keepScenarios: true });
  const { result, fresh } = run;
  const { answer } = useAnswer("book", result && figuresOfBook(result), result?.horizon);
  useEffect(() => {
    if (answer) setSplitUnder(answer.model === result?.lead ? undefined : answer.model);
  }, [answer?.model]);
  const splitModel = run.request?.model ?? result?.lead;
  const dimmed = `outcome-figures stack ${fresh ? "" : "stale"}`;
  return (
    <>
      <BookOutcome run={run}>{(shown) => <Answer result={shown} />}</BookOutcome>
      <PositionList title="Positions" priced={{ run, model: splitModel }} />
      {result && splitModel && (
        <>
          <div class={`${dimmed} sources`}>
            <Sources run={run} result={result} model={splitModel} />
          </div>
          <WhatIf request={fresh && request && { ...request, models: [splitModel], scenarios: fresh.scenarios }} />
          <div class={dimmed}>
            <WorstDays result={result} />
            <DV01 result={result} />
            <Reproduce run={run} />
          </div>
        </>
      )}
    </>
  );
}
