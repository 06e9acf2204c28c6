import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { Button, FileButton, format, Notice, ProblemNotice, useApp } from "../kit";
import { download } from "../kit/export";
import type { Tone } from "../kit/layout";
import type { Workspace } from "../state/workspace";
import { when } from "./dialog";
import { mayBeCleared } from "./persistence";
import { culpritsOf } from "./reopen";
import { earlierName, type Shelf } from "./shelf";

interface Props {
  shelf: Shelf;
}

/** What the user must know about saving, above the results; and on the opening, the way back to saved work. */
export function WorkspaceNotices({ shelf }: Props) {
  const { problem, displaced, justSaved } = shelf;
  return (
    <div class="saved-notices stack tight">
      <Unsaved shelf={shelf} />
      {problem.value && <Line tone="bad" text={problem.value} onDismiss={() => (problem.value = undefined)} />}
      <Refused shelf={shelf} />
      <Misread shelf={shelf} />
      <OtherFiles shelf={shelf} />
      {justSaved.value && shelf.current.value && shelf.persistence.granted.value === false && (
        <Line tone="caution" text={mayBeCleared} onDismiss={() => (justSaved.value = false)}>
          <Button onClick={shelf.exportPresent}>Export a copy</Button>
        </Line>
      )}
      {displaced.value.map((workspace) => (
        <Line
          key={workspace}
          tone="accent"
          text={`The work that was open before (${describe(workspace)}) had not been saved.`}
          onDismiss={() => (displaced.value = displaced.peek().filter((each) => each !== workspace))}
        >
          <Button onClick={() => shelf.bringBack(workspace)}>Bring it back</Button>
        </Line>
      ))}
      <Recent shelf={shelf} />
    </div>
  );
}

function describe({ loaded }: Workspace): string {
  const [first, ...more] = loaded?.sources ?? [];
  return more.length > 0 ? format.plural(more.length + 1, "file") : (first?.name ?? "positions");
}

/** A sentence or two, with the buttons that answer them. */
function Line(props: { tone: Tone; text: string; onDismiss?: () => void; children?: ComponentChildren }) {
  return (
    <Notice tone={props.tone}>
      <div class="receipt">
        <p role={props.tone === "bad" ? undefined : "status"}>{props.text}</p>
        {props.children}
        {props.onDismiss && <Button kind="quiet" icon="close" label="Dismiss" onClick={props.onDismiss} />}
      </div>
    </Notice>
  );
}

function Unsaved({ shelf }: Props) {
  const [entry, standing] = [shelf.current.value, shelf.standing.value];
  useEffect(() => {
    if (standing.is === "conflict") void shelf.refresh();
  }, [standing.is]);
  const exporting = <Button onClick={shelf.exportPresent}>Export</Button>;
  if (standing.is === "failed") {
    return (
      <Line tone="bad" text={`Your latest changes are not saved; what was saved before is intact. ${standing.message}`}>
        <Button onClick={shelf.retry}>Try again</Button>
        {exporting}
      </Line>
    );
  }
  if (!entry || standing.is !== "conflict") return null;
  const exists = shelf.entries.value.some(({ id }) => id === entry.id);
  const fate = exists ? "changed" : "deleted";
  return (
    <Line tone="bad" text={`“${entry.name}” was ${fate} in another tab, so your changes here are not saved.`}>
      <Button onClick={() => shelf.saveAs(entry.name)}>Save mine as a copy</Button>
      {exists && <Button onClick={() => shelf.open(entry)}>Load the other version</Button>}
      {exporting}
    </Line>
  );
}

/** The page has other files than the workspace that it came from. Storing them is the user's choice. */
function OtherFiles({ shelf }: Props) {
  const [entry, loaded] = [shelf.left.value, useApp().loaded.value];
  if (!entry || loaded?.simulated) return null;
  const { name } = entry;
  const adds = shelf.onlyAdds();
  const offer = adds ? "" : ` Updating it keeps the saved version as “${earlierName(name)}”.`;
  const text = `The data has changed, so this work is not being saved. “${name}” is as you left it.${offer}`;
  const disabled = shelf.working.value > 0;
  return (
    <Line tone="caution" text={text} onDismiss={shelf.forgetLeft}>
      <Button disabled={disabled} onClick={() => shelf.saveAs(shelf.title())}>
        Save as a new workspace
      </Button>
      <Button disabled={disabled} onClick={shelf.update}>
        {adds ? "Add to" : "Update"} “{name}”
      </Button>
    </Line>
  );
}

function Misread({ shelf }: Props) {
  const app = useApp();
  if (!shelf.misread.value || shelf.misread.value !== app.loaded.value) return null;
  const text =
    `The files of “${shelf.title()}” are unchanged, but they now read as other data than when it was saved, ` +
    "so its figures may differ.";
  return (
    <Line tone="caution" text={text}>
      {app.view.value !== "data" && <Button onClick={() => app.show("data")}>See how they are read</Button>}
      <Button onClick={shelf.acceptReading}>Accept this reading</Button>
    </Line>
  );
}

/** The reader's question or objection, with every way to go on. */
function Refused({ shelf }: Props) {
  const refusal = shelf.refusal.value;
  if (!refusal) return null;
  const { error, contents } = refusal;
  const culprits = culpritsOf(refusal);
  const only = culprits.length === 1 ? culprits[0] : undefined;
  const { code, field, choices, fix } = error;
  const message = `“${contents.name}” could not be opened, and nothing in it is lost. ${error.message}`;
  return (
    <ProblemNotice
      error={{ code, field, choices, fix, message }}
      onFix={(set) => shelf.answer(refusal, set)}
      onRetry={() => shelf.answer(refusal, {})}
    >
      {only && (
        <>
          <Button
            icon="download"
            onClick={() => download(only.name, "application/octet-stream", only.content as BlobPart)}
          >
            Download {only.name}
          </Button>
          <FileButton onFiles={([file]) => shelf.openMended(refusal, file)}>Replace it</FileButton>
        </>
      )}
      <Button onClick={() => shelf.openMended(refusal)}>Open without {only ? "it" : "its files"}</Button>
      <Button onClick={() => shelf.exportRefused(refusal)}>Export the workspace</Button>
      <Button kind="quiet" onClick={() => (shelf.refusal.value = undefined)}>
        Dismiss
      </Button>
    </ProblemNotice>
  );
}

function Recent({ shelf }: Props) {
  const app = useApp();
  const idle = shelf.working.value === 0;
  const atOpening = !app.loaded.value && !shelf.current.value && app.view.value !== "calculator";
  const recent = atOpening ? shelf.entries.value.slice(0, 4) : [];
  if (recent.length === 0) return null;
  return (
    <div class="row saved-recent">
      <span class="note" role="status">
        {idle ? "Saved on this device" : "Opening…"}
      </span>
      {recent.map((entry) => (
        <Button key={entry.id} disabled={!idle} onClick={() => shelf.open(entry)}>
          {entry.name} <span class="note">{when(entry)}</span>
        </Button>
      ))}
    </div>
  );
}
