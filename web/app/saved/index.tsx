import "./saved.css";
import { useState } from "preact/hooks";
import { Icon, useApp } from "../kit";
import type { App } from "../state/app";
import { linkOf } from "../state/url";
import { WorkspaceDialog } from "./dialog";
import { extension } from "./format";
import { createShelf, type Shelf } from "./shelf";

/** Gives a page its workspaces, and reopens the one that was in use. Call it before anything rewrites the URL. */
export function keepWorkspaces(app: App): Shelf {
  const shelf = createShelf(app);
  void shelf.resume(linkOf(location.hash));
  app.files.divert(extension, shelf.import);
  addEventListener("beforeunload", (event) => {
    if (shelf.isAtRisk()) event.preventDefault();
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
