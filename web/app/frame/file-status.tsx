import { Button, format, hasBook, Notice, ProblemNotice, Progress, SelectField, useApp } from "../kit";
import { hasFirstWeights } from "../state/arrival";

/** How the opening of files is going: progress, an error or a question, or what became of them. */
export function FileStatus() {
  const { files } = useApp();
  const [reading, failure] = [files.reading.value, files.failure.value];
  if (reading) {
    const what = reading.length > 1 ? format.plural(reading.length, "file") : reading[0];
    return <Progress doing={`Reading ${what}`} onCancel={files.cancel} />;
  }
  if (!failure) return <Receipt />;
  return (
    <div ref={takeFocus} class="file-problem" tabIndex={-1}>
      <ProblemNotice error={failure.error} onFix={files.answer} onRetry={() => files.answer({})}>
        <Button kind="quiet" onClick={files.cancel}>
          Dismiss
        </Button>
      </ProblemNotice>
    </div>
  );
}

/** Brings a question into sight, one Tab from its answers. Embedded in another's page, it leaves the focus alone. */
function takeFocus(element: HTMLElement | null) {
  if (element?.getRootNode() === document) element.focus();
}

const mostNamed = 6;

/** Says what the page decided about new files, where the user might have meant otherwise. */
function Receipt() {
  const app = useApp();
  const receipt = app.files.receipt.value;
  if (!receipt || !app.loaded.value) return null;
  const { arrival, kept, before } = receipt;
  const now = app.snapshot();
  const ownData = arrival.loaded && !arrival.renewed && !now.loaded?.simulated ? arrival.loaded : undefined;
  const ownBefore = before.loaded?.simulated ? undefined : before.loaded;
  const [first, ...more] = (arrival.loaded && !arrival.renewed && ownBefore?.sources) || [];
  const count = ownData?.result.forecasts ? 0 : (ownData?.result.series.length ?? 0);
  const menu = count > 1 && now.subject === "series";
  const equal = count > 1 && now.subject === "portfolio" && hasFirstWeights(now);
  const lostPositions =
    ownBefore && ((arrival.book && hasBook(before.book)) || (arrival.portfolio && !hasFirstWeights(before)));
  const sentences = [
    first && `This replaced ${more.length > 0 ? format.plural(more.length + 1, "file") : first.name}.`,
    arrival.renewed && `This brought ${format.plural(arrival.renewed, "file")} up to date.`,
    lostPositions && "These positions replaced the earlier ones.",
    kept.length > 0 &&
      `Kept from before: ${format.list(kept.length > mostNamed ? [...kept.slice(0, mostNamed - 1), `${format.count(kept.length - mostNamed + 1)} more`] : kept)}.`,
    menu && `There are ${format.count(count)} series: this is ${now.series}. Pick another under Position.`,
    equal && `The ${format.count(count)} series were joined by date and given equal weights.`,
    ...arrival.notes,
  ].filter(Boolean);
  if (sentences.length === 0) return null;
  const dismiss = () => {
    app.files.receipt.value = undefined;
  };
  return (
    <Notice tone="accent">
      <div class="receipt">
        <p role="status">{sentences.join(" ")}</p>
        {(menu || equal) && now.view !== "portfolio" && (
          <Button onClick={() => app.show("portfolio")}>{menu ? "Use them as a portfolio" : "Set the weights"}</Button>
        )}
        {arrival.others && (
          <SelectField
            label="Another portfolio"
            value=""
            options={[{ value: "", label: "Choose…" }, ...arrival.others.names]}
            onChange={app.files.switchTo}
          />
        )}
        {first && ownData && <Button onClick={app.files.joinInstead}>Keep both, joined by date</Button>}
        {(first || lostPositions || Boolean(arrival.renewed)) && <Button onClick={app.files.undo}>Undo</Button>}
        <Button kind="quiet" icon="close" label="Dismiss" onClick={dismiss} />
      </div>
    </Notice>
  );
}
