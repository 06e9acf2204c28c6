import { Outcome, Reproduce, useApp, useRun, useWindow } from "../../kit";
import { Charts } from "./charts";
import { BookEditor } from "./editor";
import { Factors, ImpliedRates, Positions } from "./greeks";
import { Answer, Methods } from "./methods";

/** A book of stocks and options: its risk by every method, and where that comes from. */
export function OptionsView() {
  const app = useApp();
  const window = useWindow("book");
  const run = useRun("bookRisk", app.ready("book") && window && { ...app.bookRequest(), ...window, charts: true });
  const { result, fresh } = run;
  return (
    <div class="stack">
      {app.ready("book") && (
        <Outcome run={run} doing="Repricing the book">
          {(shown) => <Answer result={shown} />}
        </Outcome>
      )}
      <BookEditor />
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
