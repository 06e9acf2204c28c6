import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { messageOf } from "../../sdk/errors";
import type { App } from "../state/app";
import { hasFirstWeights } from "../state/arrival";
import { hasBook, type Source, type Workspace } from "../state/workspace";
import { format, stateOf } from "./format";
import { type Entry, rememberInTab, type Store } from "./store";

/** "conflict": another tab has changed or deleted the workspace, and this one has stopped saving to it. */
export type Standing = { is: "saved" | "saving" | "conflict" } | { is: "failed"; message: string };

/** While changes keep coming, as from a slider, saves are this far apart. */
const restMs = 200;

const noFiles: Source[] = [];

const token = () => crypto.getRandomValues(new BigUint64Array(1)).join();

const filesOf = ({ loaded }: Workspace) => loaded?.sources ?? noFiles;

/** A workspace as the records of a new revision. */
function recordsOf(workspace: Workspace) {
  const files = filesOf(workspace);
  return {
    entry: { format, revision: token(), savedAt: Date.now(), fileNames: files.map(({ name }) => name) },
    state: JSON.stringify(stateOf(workspace)),
    files,
  };
}

/** Turning to another view is not worth a save, nor a quarrel between two tabs that only look. */
const markOf = (workspace: Workspace) => ({
  files: filesOf(workspace),
  text: JSON.stringify({ ...stateOf(workspace), view: undefined }),
});

/**
 * Ties the page's work to one saved workspace, and writes every change to it for as long as the page has that
 * workspace's files. Other files are stored only at the user's word.
 */
export function createAutosave(app: App, store: Store) {
  /** The saved workspace that the work comes from, and the edition of the page's files that is its own. */
  const origin = signal<{ entry: Entry; edition?: symbol } | undefined>(undefined);
  const current = computed(() => (origin.value?.edition === app.files.edition.value ? origin.value.entry : undefined));
  const left = computed(() => (current.value ? undefined : origin.value?.entry));
  const standing = signal<Standing>({ is: "saved" });
  /** The page as it last was while in the workspace. A change made just before leaving it is still saved. */
  let latest: Workspace | undefined;
  /** What the store is known to hold. */
  let stored: ReturnType<typeof markOf> | undefined;
  let writing: Promise<void> | undefined;

  function unstored(): Workspace | undefined {
    const mark = latest && markOf(latest);
    return mark?.files === stored?.files && mark?.text === stored?.text ? undefined : latest;
  }

  /** `held` is what the store has for the entry. Without it, the page counts as having left the workspace. */
  function tie(entry?: Entry, held?: { workspace: Workspace; edition: symbol }) {
    latest = held?.workspace;
    stored = latest && markOf(latest);
    if (entry || origin.peek()) rememberInTab(entry?.id ?? "");
    batch(() => {
      standing.value = { is: "saved" };
      origin.value = entry && { entry, edition: held?.edition };
    });
  }

  const present = () => untracked(() => ({ workspace: app.snapshot(), edition: app.files.edition.value }));

  /** Records a change to the entry that the store has taken. */
  function amend(id: string, change: Partial<Entry>) {
    const now = origin.peek();
    if (now?.entry.id === id) origin.value = { ...now, entry: { ...now.entry, ...change } };
  }

  /** Writes until the store has caught up with the page. */
  async function catchUp(): Promise<Standing> {
    for (;;) {
      const [workspace, entry] = [unstored(), origin.peek()?.entry];
      if (!workspace || !entry) return { is: "saved" };
      const { id, revision } = entry;
      const records = recordsOf(workspace);
      const files = records.files === stored?.files ? undefined : records.files;
      const saved = await store.save(id, revision, { ...records, files });
      const now = origin.peek()?.entry;
      if (now?.id !== id || now.revision !== revision) continue;
      if (!saved) return { is: "conflict" };
      stored = markOf(workspace);
      amend(id, records.entry);
      if (unstored()) await new Promise((rested) => setTimeout(rested, restMs));
    }
  }

  /** Resolves when all changes so far are saved, or have failed to be. */
  function flush(): Promise<void> {
    if (!origin.peek() || standing.peek().is === "conflict") return Promise.resolve();
    if (!writing) standing.value = { is: "saving" };
    writing ??= catchUp()
      .catch((cause): Standing => ({ is: "failed", message: messageOf(cause) }))
      .then((outcome) => {
        writing = undefined;
        if (outcome.is === "saved" && unstored()) return flush();
        standing.value = origin.peek() ? outcome : { is: "saved" };
      });
    return writing;
  }

  effect(() => {
    if (!current.value) return;
    latest = app.snapshot();
    if (unstored() || standing.peek().is === "failed") void flush();
  });

  return {
    /** The workspace that changes go to. */
    current,
    /** The workspace that they went to until other files came. */
    left,
    standing,
    flush,
    amend,

    /** Saves the present work as a new workspace, which later changes then go to. */
    async saveAs(name: string): Promise<void> {
      await writing;
      const held = present();
      tie(await add(store, name, recordsOf(held.workspace)), held);
    },

    /** Says that the page now shows exactly this saved workspace. */
    attach: (entry: Entry) => tie(entry, present()),

    /** Says that the page shows no saved workspace, though its work may come from one. */
    detach: (from?: Entry) => tie(from),

    /** Writes the state even though the page has not changed it: it was opened as other than it is stored. */
    rewrite(): Promise<void> {
      if (stored && current.peek()) stored = { ...stored, text: "" };
      return flush();
    },

    /** Whether the page still has all the files and positions of the workspace that it has left. */
    onlyAdds: () => standing.value.is !== "conflict" && latest !== undefined && holdsAll(app.snapshot(), latest),

    /** Takes the present files into the workspace that the page has left. */
    rejoin(): Promise<void> {
      const entry = left.peek();
      if (entry) origin.value = { entry, edition: app.files.edition.peek() };
      return flush();
    },
  };
}

function holdsAll(now: Workspace, before: Workspace): boolean {
  return (
    filesOf(before).every((file) => filesOf(now).includes(file)) &&
    (!hasBook(before.book) || now.book === before.book) &&
    (hasFirstWeights(before) || now.portfolio === before.portfolio)
  );
}

/** Stores records as a new workspace. */
export async function add(store: Store, name: string, records: ReturnType<typeof recordsOf>): Promise<Entry> {
  const entry = { ...records.entry, id: token(), name };
  await store.save(entry.id, "", { ...records, entry });
  return entry;
}
