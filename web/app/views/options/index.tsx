import { Reproduce, useApp, useRun, useWindow } from "../../kit";
import { BookOutcome } from "../positions/checklist";
import { figuresOfBook } from "../risk/figures";
import { useAnswer } from "../risk/use-answer";
import { Charts } from "./charts";
import { BookEditor } from "./editor";
import { Factors, ImpliedRates, Positions } from "./greeks";
import { Answer, Methods } from "./methods";

/** A book of stocks and options: its risk by every method, and where that comes from. */
export function OptionsView() {
  const app = useApp();
  const window = useWindow("book");
  const run = useRun(
    "bookRisk",
    app.ready("book") && window && { ...app.bookRequest(), ...window, charts: true, breakdown: false },
  );
  const { result, fresh } = run;
  const { answer } = useAnswer("book", result && figuresOfBook(result), result?.horizon);
  return (
    <div class="stack">
      {app.ready("book") && <BookOutcome run={run}>{(shown) => <Answer result={shown} />}</BookOutcome>}
      <BookEditor priced={{ run, model: answer?.model }} />
      {app.ready("book") && result && (
        <div class={`outcome-figures stack ${fresh ? "" : "stale"}`}>
          <Methods result={result} />
          <Charts result={result} />
          <Positions result={result} />
          <Factors result={result} />
          <ImpliedRates result={result} />
          <Reproduce run={run} />
        </div>
      )}
    </div>
  );
}
