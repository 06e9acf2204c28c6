import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Badge, Button, FileButton, format, Notice } from "../kit";
import { Dialog } from "../kit/dialog";
import { mayBeCleared } from "./persistence";
import { longestName, type Shelf } from "./shelf";
import type { Entry } from "./store";

export const when = ({ savedAt }: Entry) =>
  new Date(savedAt).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function WorkspaceDialog({ shelf, onClose }: { shelf: Shelf; onClose: () => void }) {
  useEffect(() => void shelf.refresh(), [shelf]);
  const entries = shelf.entries.value;
  const closeIfDone = async (action: Promise<boolean>) => (await action) && onClose();
  const close = () => {
    shelf.problem.value = undefined;
    onClose();
  };
  return (
    <Dialog title="Workspaces" busy={shelf.working.value > 0} onClose={close}>
      {shelf.problem.value && <Notice tone="bad">{shelf.problem.value}</Notice>}
      {shelf.current.value ? (
        <p class="note">Every change to “{shelf.current.value.name}” is saved in this browser as you make it.</p>
      ) : (
        <div class="stack tight">
          <NameForm name={shelf.title()} verb="Save" onSubmit={(name) => closeIfDone(shelf.saveAs(name))} />
          <p class="note">
            Keeps the files, positions and settings in this browser, unencrypted, and saves each later change.
          </p>
        </div>
      )}
      {entries.length > 0 && (
        <ul class="saved-list" aria-label="Saved workspaces">
          {entries.map((entry) => (
            <Row key={entry.id} shelf={shelf} entry={entry} onOpen={() => closeIfDone(shelf.open(entry))} />
          ))}
        </ul>
      )}
      {entries.length > 0 && <Keeping shelf={shelf} />}
      <div class="row">
        <Button icon="download" onClick={shelf.exportPresent}>
          Export
        </Button>
        <FileButton onFiles={([file]) => file && closeIfDone(shelf.import(file))}>Import</FileButton>
        <Button icon="plus" onClick={() => closeIfDone(shelf.close())}>
          Start afresh
        </Button>
        {(entries.length > 0 || shelf.problem.value) && <Erase shelf={shelf} />}
      </div>
    </Dialog>
  );
}

/** Whether the browser has granted persistent storage. */
function Keeping({ shelf: { persistence } }: { shelf: Shelf }) {
  useEffect(() => void persistence.check(), [persistence]);
  const granted = persistence.granted.value;
  if (granted === undefined) return null;
  if (granted)
    return <Notice tone="good">This browser has promised to keep these until you clear the site’s data.</Notice>;
  return (
    <Notice tone="caution">
      <p>
        {mayBeCleared}{" "}
        <button type="button" class="link" onClick={persistence.ask}>
          Ask the browser again
        </button>
      </p>
    </Notice>
  );
}

function Row({ shelf, entry, onOpen }: { shelf: Shelf; entry: Entry; onOpen: () => void }) {
  const [mode, setMode] = useState<"rename" | "delete">();
  const { name, fileNames } = entry;
  const back = () => setMode(undefined);
  const tool = (verb: string, onClick: () => void) => (
    <Button kind="quiet" label={`${verb} ${name}`} onClick={onClick}>
      {verb}
    </Button>
  );
  if (mode === "rename") {
    const rename = async (wanted: string) => (await shelf.rename(entry, wanted)) && back();
    return (
      <li>
        <NameForm name={name} verb="Rename" onSubmit={rename} onCancel={back} />
      </li>
    );
  }
  if (mode === "delete") {
    return (
      <li>
        <Confirm question={`Delete “${name}” for good?`} onYes={() => shelf.remove(entry)} onNo={back} />
      </li>
    );
  }
  return (
    <li>
      <div class="saved-entry">
        <p>
          <button type="button" class="link" aria-label={`Open ${name}`} onClick={onOpen}>
            {name}
          </button>{" "}
          {entry.id === shelf.current.value?.id && <Badge tone="accent">In use</Badge>}
        </p>
        <p class="note">
          {fileNames.length === 1 ? fileNames[0] : format.plural(fileNames.length, "file")} · {when(entry)}
        </p>
      </div>
      <div>
        {tool("Rename", () => setMode("rename"))}
        {tool("Duplicate", () => shelf.duplicate(entry))}
        {tool("Export", () => shelf.exportStored(entry))}
        {tool("Delete", () => setMode("delete"))}
      </div>
    </li>
  );
}

function Erase({ shelf }: { shelf: Shelf }) {
  const [asking, setAsking] = useState(false);
  const back = () => setAsking(false);
  if (asking) {
    return (
      <Confirm question="Delete every saved workspace for good?" onYes={() => shelf.erase().then(back)} onNo={back} />
    );
  }
  return (
    <span class="saved-erase">
      <Button kind="quiet" onClick={() => setAsking(true)}>
        Delete everything
      </Button>
    </span>
  );
}

function Confirm({ question, onYes, onNo }: { question: string; onYes: () => void; onNo: () => void }) {
  const row = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => row.current?.querySelector<HTMLElement>("button:last-child")?.focus(), []);
  return (
    <div class="saved-form" ref={row}>
      <p role="alert">{question}</p>
      <Button kind="primary" onClick={onYes}>
        Delete
      </Button>
      <Button onClick={onNo}>Keep</Button>
    </div>
  );
}

interface NameProps {
  name: string;
  verb: string;
  onSubmit: (name: string) => Promise<unknown>;
  onCancel?: () => void;
}

function NameForm({ name, verb, onSubmit, onCancel }: NameProps) {
  const input = useRef<HTMLInputElement>(null);
  const [busy, setBusy] = useState(false);
  // The dialog takes the focus as it opens, which comes after this component's layout effects.
  useEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, []);
  const submit = async () => {
    if (busy) return;
    setBusy(true);
    await onSubmit(input.current?.value.trim() || name);
    setBusy(false);
  };
  return (
    <div class="saved-form">
      <input
        ref={input}
        class="input"
        aria-label="Workspace name"
        maxLength={longestName}
        defaultValue={name}
        onKeyDown={(event) => event.key === "Enter" && !event.isComposing && submit()}
      />
      <Button kind="primary" onClick={submit}>
        {busy ? "Saving…" : verb}
      </Button>
      {onCancel && <Button onClick={onCancel}>Cancel</Button>}
    </div>
  );
}
