import type { ReadonlySignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Fix } from "tailgauge";
import { useApp } from "../state/context";
import type { Operation, Problem, RequestOf, ResultOf } from "../state/runs";
import { Button, FileButton } from "./button";
import { SelectField } from "./fields";
import { Notice } from "./layout";
import { inPageWords } from "./message";
import type { Run } from "./use-run";

type Fields = Record<string, unknown>;

interface OutcomeProps<Op extends Operation> {
  run: Run<Op>;
  /** What the progress bar says. */
  doing?: string;
  /** Applies an error's fix, for request fields that the view keeps itself. */
  onFix?: (fields: Fields) => void;
  children: (result: ResultOf<Op>, request: RequestOf<Op>) => ComponentChildren;
}

/** Shows a run: its figures, dimmed while new ones come; its progress; or its error, with any remedy. */
export function Outcome<Op extends Operation>({ run, doing, onFix, children }: OutcomeProps<Op>) {
  if (run.error) {
    return (
      <ProblemNotice error={run.error} onFix={onFix} onRetry={run.restart}>
        {run.error.series && <AddHistory />}
        {["bad-request", "too-large"].includes(run.error.code ?? "") && <ResetView />}
      </ProblemNotice>
    );
  }
  return (
    <div class="outcome stack" aria-busy={run.status === "running"}>
      {run.status === "running" && <Progress doing={doing} share={run.progress} onCancel={run.cancel} />}
      {run.status === "cancelled" && (
        <Notice>
          <div class="row">
            <p>Cancelled.{run.result && " The dimmed figures are for the earlier settings."}</p>
            <Button onClick={run.restart}>Run again</Button>
          </div>
        </Notice>
      )}
      {run.result && run.request ? (
        <div key="figures" class={`outcome-figures stack ${run.fresh ? "" : "stale"}`}>
          {children(run.result, run.request)}
        </div>
      ) : (
        run.status === "running" && <div class="outcome-wait" />
      )}
    </div>
  );
}

const AddHistory = () => (
  <FileButton kind="primary" onFiles={useApp().files.add}>
    Add its price file
  </FileButton>
);

/** A view's own controls may lie inside the figures that an error has replaced, and a link can set them to anything. */
function ResetView() {
  const { view, viewSettings } = useApp();
  const { [view.value]: own, ...others } = viewSettings.value;
  const reset = () => {
    viewSettings.value = others;
  };
  return own ? <Button onClick={reset}>Reset this view</Button> : null;
}

const patience = 300;

interface ProgressProps {
  doing?: string;
  share?: ReadonlySignal<number | undefined>;
  onCancel: () => void;
}

/** A progress bar with a Cancel button. It appears only once the work has lasted long enough to notice. */
export function Progress({ doing = "Calculating", share, onCancel }: ProgressProps) {
  const [due, setDue] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setDue, patience, true);
    return () => clearTimeout(timer);
  }, []);
  if (!due) return null;
  return (
    <div class="progress">
      <span role="status">{doing}…</span>
      {share?.value ? <progress key="known" aria-label={doing} value={share.value} /> : <progress aria-label={doing} />}
      <Button kind="quiet" onClick={onCancel}>
        Cancel
      </Button>
    </div>
  );
}

interface ProblemProps {
  error: Problem;
  /** Applies the fix or the choice. By default it goes to the workspace, and is offered only if it can. */
  onFix?: (fields: Fields) => void;
  onRetry?: () => void;
  children?: ComponentChildren;
}

/** How to set request fields from the page. The fix is kept only if all its fields can be set. */
export function useFix(offered?: Fix, onFix?: (fields: Fields) => void) {
  const app = useApp();
  const settable = (name: string) => Boolean(onFix ?? app.setterOf(name));
  const apply = (fields: Fields) => {
    if (onFix) onFix(fields);
    else for (const [name, value] of Object.entries(fields)) app.setterOf(name)?.(value);
  };
  return { settable, apply, fix: offered && Object.keys(offered.set).every(settable) ? offered : undefined };
}

const mostButtons = 8;

/** An error with its remedies: the engine's fix, or the choices that would settle its question. */
export function ProblemNotice({ error, onFix, onRetry, children }: ProblemProps) {
  const { field = "" } = error;
  const { settable, apply, fix } = useFix(error.fix, onFix);
  const takesOneName = !["weights", "book", "spots", "greeks", "dailyGreeks", "fx", "yieldCurves", "splits"].includes(
    field,
  );
  const offered = (settable(field) && takesOneName && error.choices) || [];
  const choices = [...offered, ...(field === "portfolio" && offered.length > 0 && !onFix ? ["*"] : [])].filter(
    (choice) => choice !== fix?.set[field],
  );
  const choose = (choice: string) => apply({ [field]: choice });
  return (
    <Notice tone={error.code === "ambiguous" ? "accent" : "bad"}>
      <p>
        {inPageWords(error, { buttons: Boolean(fix) || choices.length > 0 })}
        {error.code === "ambiguous" && choices.length > 0 && " Which one do you want?"}
      </p>
      <div class="row remedies">
        {fix && (
          <Button kind="primary" onClick={() => apply(fix.set)}>
            {fix.label}
          </Button>
        )}
        {choices.length > mostButtons ? (
          <SelectField
            label="Choose one"
            value=""
            options={["", ...choices.map((value) => ({ value, label: labelOf(value) }))]}
            onChange={choose}
          />
        ) : (
          choices.map((choice) => (
            <Button key={choice} onClick={() => choose(choice)}>
              {labelOf(choice)}
            </Button>
          ))
        )}
        {error.code === "internal" && onRetry && <Button onClick={onRetry}>Try again</Button>}
        {children}
      </div>
    </Notice>
  );
}

const choiceLabels = new Map([
  ["dmy", "Day first"],
  ["mdy", "Month first"],
  ["ymd", "Year first"],
  ["point", "Decimal point"],
  ["comma", "Decimal comma"],
  ["basis-points", "Basis points"],
  ["percent-rates", "Percent"],
  ["*", "All together"],
]);

const labelOf = (choice: string) => choiceLabels.get(choice) ?? choice;
