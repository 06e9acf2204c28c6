import "./saved.css";
import { useEffect, useState } from "preact/hooks";
import { Button, Icon, Notice, useApp } from "../kit";
import type { App } from "../state/app";
import { isViewName } from "../state/workspace";
import { WorkspaceDialog, when } from "./dialog";
import { extension } from "./format";
import { createShelf, type Shelf } from "./shelf";

/** Gives a page its workspaces, and reopens the one that was in use. Call it before anything rewrites the URL. */
export function keepWorkspaces(app: App): Shelf {
  const shelf = createShelf(app);
  const [view, query] = location.hash.slice(1).split("?");
  const hasSettings = [...new URLSearchParams(query).keys()].some((name) => name !== "theme");
  void shelf.resume({ view: isViewName(view) ? view : undefined, hasSettings });
  app.files.divert(extension, shelf.import);
  addEventListener("beforeunload", (event) => {
    if (["failed", "conflict"].includes(shelf.standing.peek().is)) event.preventDefault();
  });
  return shelf;
}

const words = { saved: "Saved", saving: "Saving…", failed: "Not saved", conflict: "Not saved" };

/** The top bar's way into the workspaces, which also says whether the present one is saved. */
export function WorkspaceButton({ shelf }: { shelf: Shelf }) {
  const app = useApp();
  const [open, setOpen] = useState(false);
  const [entry, { is }] = [shelf.current.value, shelf.standing.value];
  return (
    <>
      <button type="button" class="button saved-button" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {entry ? (
          <>
            <span class="saved-name">{entry.name}</span>
            <span class={`saved-standing ${is}`} data-testid="saved-standing">
              {is !== "saving" && <Icon name={is === "saved" ? "check" : "warning"} />}
              {words[is]}
            </span>
          </>
        ) : app.loaded.value ? (
          "Save"
        ) : (
          "Workspaces"
        )}
      </button>
      {open && <WorkspaceDialog shelf={shelf} onClose={() => setOpen(false)} />}
    </>
  );
}

/** What the user must know about saving, above the results; and on the opening, the way back to saved work. */
export function WorkspaceNotices({ shelf }: { shelf: Shelf }) {
  const app = useApp();
  const { problem, displaced } = shelf;
  const idle = shelf.working.value === 0;
  const atOpening = !app.loaded.value && !shelf.current.value && app.view.value !== "calculator";
  const recent = atOpening ? shelf.entries.value.slice(0, 4) : [];
  return (
    <div class="saved-notices stack tight">
      <Unsaved shelf={shelf} />
      {problem.value && (
        <Notice tone="bad">
          <div class="receipt">
            <p>{problem.value}</p>
            <Dismiss message={problem} />
          </div>
        </Notice>
      )}
      {displaced.value && (
        <Notice tone="accent">
          <div class="receipt">
            <p role="status">The work that was open before had not been saved.</p>
            <Button onClick={shelf.bringBack}>Bring it back</Button>
            <Dismiss message={displaced} />
          </div>
        </Notice>
      )}
      {recent.length > 0 && (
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
      )}
    </div>
  );
}

function Dismiss({ message }: { message: { value: unknown } }) {
  const dismiss = () => {
    message.value = undefined;
  };
  return <Button kind="quiet" icon="close" label="Dismiss" onClick={dismiss} />;
}

function Unsaved({ shelf }: { shelf: Shelf }) {
  const [entry, standing] = [shelf.current.value, shelf.standing.value];
  useEffect(() => {
    if (standing.is === "conflict") void shelf.refresh();
  }, [standing.is]);
  if (!entry || standing.is === "saved" || standing.is === "saving") return null;
  const exists = shelf.entries.value.some(({ id }) => id === entry.id);
  return (
    <Notice tone="bad">
      <div class="receipt">
        {standing.is === "failed" ? (
          <>
            <p>Your latest changes are not saved; what was saved before is intact. {standing.message}</p>
            <Button onClick={shelf.retry}>Try again</Button>
          </>
        ) : (
          <>
            <p>
              “{entry.name}” was {exists ? "changed" : "deleted"} in another tab, so your changes here are not saved.
            </p>
            <Button onClick={() => shelf.saveAs(entry.name)}>Save mine as a copy</Button>
            {exists && <Button onClick={() => shelf.open(entry)}>Load the other version</Button>}
          </>
        )}
        <Button onClick={shelf.exportPresent}>Export</Button>
      </div>
    </Notice>
  );
}
