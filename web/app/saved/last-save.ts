import { effect } from "@preact/signals";
import type { App } from "../state/app";
import type { Workspace } from "../state/workspace";

/** When new files come, gives the app the workspace as it was last saved, for today's figures to be compared with. */
export function watchLastSave(app: App, isSaved: () => boolean) {
  let saved: { workspace: Workspace; edition: symbol } | undefined;
  const note = () => {
    saved = { workspace: app.snapshot(), edition: app.files.edition.value };
  };
  /** The edition of the files that app.lastSaved has. Undo comes back to it. */
  let compared: symbol | undefined;
  effect(() => {
    const edition = app.files.edition.value;
    if (edition === compared) app.lastSaved.value = undefined;
    if (isSaved()) note();
    else if (saved && saved.edition !== edition) [app.lastSaved.value, compared] = [saved.workspace, saved.edition];
  });
  return {
    /** Says that the page shows another workspace, and whether that comes from a save. */
    restart(fromSave: boolean) {
      [saved, compared, app.lastSaved.value] = [undefined, undefined, undefined];
      if (fromSave) note();
    },
  };
}
