import { Button, format, Notice, ProblemNotice, Progress, useApp } from "../kit";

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
    <ProblemNotice error={failure.error} onFix={files.answer} onRetry={() => files.answer({})}>
      <Button kind="quiet" onClick={files.cancel}>
        Dismiss
      </Button>
    </ProblemNotice>
  );
}

/** Says what the page decided about new files, where the user might have meant otherwise. */
function Receipt() {
  const app = useApp();
  const receipt = app.files.receipt.value;
  if (!receipt || !app.loaded.value) return null;
  const { arrival, before } = receipt;
  const lost = before.loaded && !before.loaded.simulated && arrival.loaded ? before.loaded.sources : undefined;
  const ownFile = arrival.loaded && !app.loaded.value.simulated;
  const count = ownFile && !arrival.loaded?.result.forecasts ? (arrival.loaded?.result.series.length ?? 0) : 0;
  const subject = app.subject.value;
  const equal = subject === "portfolio" && !arrival.portfolio && app.portfolio.value !== before.portfolio;
  const menu = count > 1 && subject === "series";
  const sentences = [
    lost && `This replaced ${lost.length > 1 ? format.plural(lost.length, "file") : lost[0]?.name}.`,
    menu && `There are ${format.count(count)} series: this is ${app.series.value}. Pick another under Position.`,
    count > 1 && equal && `The ${format.count(count)} series were joined by date and given equal weights.`,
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
        {(menu || (count > 1 && equal)) && app.view.value !== "portfolio" && (
          <Button
            onClick={() => {
              dismiss();
              app.show("portfolio");
            }}
          >
            {menu ? "Use them as a portfolio" : "Set the weights"}
          </Button>
        )}
        {lost && ownFile && <Button onClick={app.files.joinInstead}>Keep both, joined by date</Button>}
        {lost && <Button onClick={app.files.undo}>Undo</Button>}
        <Button kind="quiet" icon="close" label="Dismiss" onClick={dismiss} />
      </div>
    </Notice>
  );
}
