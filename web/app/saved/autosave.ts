import { batch, effect, signal, untracked } from "@preact/signals";
import { messageOf } from "../../sdk/errors";
import type { App } from "../state/app";
import type { Source } from "../state/workspace";
import { format, stateOf } from "./format";
import { type Entry, rememberInTab, type Store } from "./store";

/** "conflict": another tab has changed or deleted the workspace, and this one has stopped saving to it. */
export type Standing = { is: "saved" | "saving" | "conflict" } | { is: "failed"; message: string };

/** While changes keep coming, as from a slider, saves are this far apart. */
const restMs = 200;

const noFiles: Source[] = [];

const token = () => crypto.getRandomValues(new BigUint64Array(1)).join();

/** The page's present work, as the records of a new revision. */
function capture(app: App) {
  const workspace = app.snapshot();
  const files = workspace.loaded?.sources ?? noFiles;
  const state = stateOf(workspace);
  return {
    records: {
      entry: { format, revision: token(), savedAt: Date.now(), fileNames: files.map(({ name }) => name) },
      state: JSON.stringify(state),
      files,
    },
    // Turning to another view is not worth a save, nor a quarrel between two tabs that only look.
    mark: { files, text: JSON.stringify({ ...state, view: undefined }), simulated: state.simulated },
  };
}

type Mark = ReturnType<typeof capture>["mark"];

/** Ties the page's work to one saved workspace, and writes every change to it. */
export function createAutosave(app: App, store: Store) {
  const current = signal<Entry | undefined>(undefined);
  const standing = signal<Standing>({ is: "saved" });
  /** What the store is known to hold. */
  let stored: Mark | undefined;
  let writing: Promise<void> | undefined;

  const isStored = ({ files, text }: Mark) => files === stored?.files && text === stored.text;

  function tie(entry: Entry | undefined, mark?: Mark) {
    stored = mark;
    if (entry || current.peek()) rememberInTab(entry?.id ?? "");
    batch(() => {
      standing.value = { is: "saved" };
      current.value = entry;
    });
  }

  /** Writes until the store has caught up with the page. */
  async function catchUp(): Promise<Standing> {
    for (let entry = current.peek(); entry; entry = current.peek()) {
      const { records, mark } = untracked(() => capture(app));
      if (isStored(mark)) break;
      const files = mark.files === stored?.files ? undefined : records.files;
      const saved = await store.save(entry.id, entry.revision, { ...records, files });
      const now = current.peek();
      if (now?.id !== entry.id || now.revision !== entry.revision) continue;
      if (!saved) return { is: "conflict" };
      stored = mark;
      current.value = { ...now, ...records.entry };
      if (!isStored(capture(app).mark)) await new Promise((rested) => setTimeout(rested, restMs));
    }
    return { is: "saved" };
  }

  /** Resolves when all changes so far are saved, or have failed to be. */
  function flush(): Promise<void> {
    if (!current.peek() || standing.peek().is === "conflict") return Promise.resolve();
    if (!writing) standing.value = { is: "saving" };
    writing ??= catchUp()
      .catch((cause): Standing => ({ is: "failed", message: messageOf(cause) }))
      .then((outcome) => {
        writing = undefined;
        if (outcome.is === "saved" && current.peek() && !isStored(capture(app).mark)) return flush();
        standing.value = current.peek() ? outcome : { is: "saved" };
      });
    return writing;
  }

  effect(() => {
    if (!current.value) return;
    const { mark } = capture(app);
    // Trying a sample must not write over the user's own data.
    if (mark.simulated && !stored?.simulated && stored?.files.length) tie(undefined);
    else if (!isStored(mark) || standing.peek().is === "failed") void flush();
  });

  /** Saves the present work as a new workspace, which later changes then go to. */
  async function saveAs(name: string): Promise<void> {
    await writing;
    const { records, mark } = capture(app);
    const entry = await add(store, name, records);
    tie(entry, mark);
  }

  return {
    current,
    standing,
    flush,
    saveAs,
    /** Says that the page now shows exactly this saved workspace. */
    attach: (entry: Entry) => tie(entry, untracked(() => capture(app)).mark),
    detach: () => tie(undefined),
  };
}

/** Stores records as a new workspace. */
export async function add(store: Store, name: string, records: ReturnType<typeof capture>["records"]): Promise<Entry> {
  const entry = { ...records.entry, id: token(), name };
  await store.save(entry.id, "", { ...records, entry });
  return entry;
}
