import { batch, effect, signal } from "@preact/signals";
import { messageOf } from "../../sdk/errors";
import { download, fileNameOf } from "../kit/export";
import type { App } from "../state/app";
import { bytesOf } from "../state/files";
import { contradicts, type Link } from "../state/url";
import { emptyWorkspace, hasBook, type Loaded, type Workspace } from "../state/workspace";
import { add, createAutosave } from "./autosave";
import { extension, fromFile, fromRecords, recordsToFile, stateOf, toFile } from "./format";
import { watchLastSave } from "./last-save";
import { createPersistence } from "./persistence";
import { answered, type Candidate, type Refusal, reopen, withoutCulprits } from "./reopen";
import { blocked, createStore, type Entry, openInTab, type Records, rememberInTab } from "./store";

export type Shelf = ReturnType<typeof createShelf>;

export const longestName = 80;

/** Browsers cannot hold much more in one string. */
const maxFileBytes = 500 * 2 ** 20;

/** The user's workspaces. No action throws: it reports whether it worked, and leaves any reason in `problem`. */
export function createShelf(app: App) {
  const store = createStore(app.engine);
  const autosave = createAutosave(app, store);
  const { current, left, standing } = autosave;
  const lastSave = watchLastSave(app, () => current.value !== undefined);
  const persistence = createPersistence();
  const entries = signal<Entry[]>([]);
  const problem = signal<string | undefined>(undefined);
  /** How many actions are under way. */
  const working = signal(0);
  /** Work that was not saved when something else took its place, the latest last. */
  const displaced = signal<Workspace[]>([]);
  const refusal = signal<Refusal | undefined>(undefined);
  /** Data that was opened from a workspace, and is not what its files gave when it was saved. */
  const misread = signal<Loaded | undefined>(undefined);
  /** Set by saving under a name, until the user has seen whether the browser will keep it. */
  const justSaved = signal(false);
  /** The name that came with an imported workspace. */
  const importedName = signal<string | undefined>(undefined);

  // Workspaces that an earlier version saved have never been asked for.
  effect(() => {
    if (standing.value.is === "saving" && current.peek()) void persistence.askOnce();
  });

  /** Where storage is blocked, there is nothing to list. The user hears of it on trying to save. */
  async function refresh() {
    try {
      entries.value = await store.list();
    } catch (cause) {
      if (messageOf(cause) !== blocked) problem.value ??= messageOf(cause);
    }
  }

  function action<Args extends unknown[]>(work: (...args: Args) => Promise<unknown>) {
    return async (...args: Args): Promise<boolean> => {
      problem.value = undefined;
      working.value++;
      try {
        await work(...args);
        return true;
      } catch (cause) {
        problem.value = messageOf(cause);
        return false;
      } finally {
        await refresh();
        working.value--;
      }
    };
  }

  async function recordsOf({ id, name }: Entry): Promise<Records> {
    await autosave.flush();
    const records = await store.load(id);
    if (!records) throw new Error(`“${name}” has been deleted in another tab.`);
    return records;
  }

  /** Puts a workspace on the page. `from` says where it comes from. */
  async function show(workspace: Workspace, from: Partial<Candidate> = {}) {
    await autosave.flush();
    const before = app.snapshot();
    const isSafe = current.peek() && standing.peek().is === "saved";
    batch(() => {
      if (!isSafe && holdsWork(before)) displaced.value = [...displaced.peek(), before];
      importedName.value = from.entry ? undefined : from.contents?.name;
      refusal.value = undefined;
      app.files.cancel();
      app.restore(workspace);
      if (from.entry && from.mended !== "files") autosave.attach(from.entry);
      else autosave.detach(from.entry);
      lastSave.restart(from.contents !== undefined);
    });
    if (from.mended === "answers") await autosave.rewrite();
  }

  /** Reads a workspace's files and shows it. If they are refused, the page stays as it is and says why. */
  async function bringIn(candidate: Candidate, isStillWanted = () => true) {
    const outcome = await reopen(app.engine, candidate.contents);
    if (!isStillWanted()) return;
    if ("error" in outcome) {
      refusal.value = { ...candidate, error: outcome.error };
      return;
    }
    await show(outcome.workspace, candidate);
    misread.value = outcome.readsDifferently ? outcome.workspace.loaded : undefined;
  }

  async function candidateOf(entry: Entry): Promise<Candidate> {
    const records = await recordsOf(entry);
    return { contents: fromRecords(records), entry: records.entry };
  }

  async function saveAs(name: string) {
    await autosave.saveAs(name);
    justSaved.value = true;
    void persistence.ask();
  }

  async function rename(id: string, name: string) {
    const revision = (await store.list()).find((entry) => entry.id === id)?.revision;
    if (!revision || !(await store.save(id, revision, { entry: { name } }))) {
      throw new Error("Another tab has just changed this workspace, so it was not renamed.");
    }
    autosave.amend(id, { name });
  }

  /** A name that no other workspace has. */
  async function unused(wanted: string, own?: string): Promise<string> {
    const taken = (await store.list()).filter(({ id }) => id !== own).map(({ name }) => name);
    const stem = wanted.trim().slice(0, longestName) || "Workspace";
    let name = stem;
    for (let copy = 2; taken.includes(name); copy++) name = `${stem} (${copy})`;
    return name;
  }

  /** The name of the present work, or one that would suit it. */
  const title = () =>
    current.value?.name ??
    importedName.value ??
    app.loaded.value?.sources[0]?.name.replace(/\.\w+$/, "") ??
    "Workspace";

  return {
    current,
    left,
    standing,
    entries,
    problem,
    working,
    displaced,
    refusal,
    misread,
    justSaved,
    persistence,
    title,
    refresh,
    retry: autosave.flush,
    onlyAdds: autosave.onlyAdds,

    /** Whether closing the tab would lose work that the user may think is saved. */
    isAtRisk: () =>
      ["failed", "conflict"].includes(standing.peek().is) || (left.peek() !== undefined && holdsWork(app.snapshot())),

    /** Opens what this tab had open, or in a new tab what was saved last, unless a link has other settings. */
    resume: action(async (link: Link) => {
      await refresh();
      const id = openInTab();
      const entry = entries.peek().find((each) => id === null || each.id === id);
      if (!entry) return;
      const candidate = await candidateOf(entry);
      const { state } = candidate.contents;
      if (id === null && contradicts(link, state)) return;
      state.view = link.view ?? state.view;
      await bringIn(candidate, () => !(holdsWork(app.snapshot()) || app.loaded.peek() || app.files.reading.peek()));
    }),

    saveAs: action(async (name: string) => saveAs(await unused(name))),

    /** Gives the present files to the workspace that the page has left. What they would displace stays saved. */
    update: action(async () => {
      await autosave.flush();
      const from = left.peek();
      if (!from) return;
      if (autosave.onlyAdds()) return autosave.rejoin();
      const earlier = (await store.list()).find(({ id }) => id === from.id);
      const name = earlier?.name ?? (await unused(from.name));
      await saveAs(name);
      if (earlier) await rename(earlier.id, await unused(earlierName(name)));
    }),

    /** Carries on with the present files, and no longer offers them to the workspace that the page has left. */
    forgetLeft: action(async () => {
      await autosave.flush();
      autosave.detach();
    }),

    open: action(async (entry: Entry) => bringIn(await candidateOf(entry))),

    answer: action((refused: Refusal, set: Record<string, unknown>) => bringIn(answered(refused, set))),

    /** Opens a refused workspace without the files at fault, or with another in place of one. */
    openMended: action(async (refused: Refusal, replacement?: File) =>
      bringIn(withoutCulprits(refused, replacement && (await bytesOf(replacement)))),
    ),

    /** Takes the data as it now reads, so that the next opening does not remark on it. */
    acceptReading: action(() => {
      misread.value = undefined;
      return autosave.rewrite();
    }),

    close: action(() => show(emptyWorkspace)),

    bringBack: action(async (workspace: Workspace) => {
      displaced.value = displaced.peek().filter((each) => each !== workspace);
      await show(workspace);
    }),

    rename: action(async ({ id }: Entry, wanted: string) => {
      await autosave.flush();
      await rename(id, await unused(wanted, id));
    }),

    duplicate: action(async (entry: Entry) => add(store, await unused(`${entry.name} copy`), await recordsOf(entry))),

    /** The page keeps what it shows, no longer saved. */
    remove: action(async ({ id }: Entry) => {
      await autosave.flush();
      await store.remove(id);
      if (id === (current.peek() ?? left.peek())?.id) autosave.detach();
      if (id === refusal.peek()?.entry?.id) refusal.value = undefined;
    }),

    erase: action(async () => {
      await autosave.flush();
      await store.erase();
      lastSave.restart(false);
      autosave.detach();
      refusal.value = undefined;
      rememberInTab(null);
    }),

    /** Where a refusal has left the page empty, the refused workspace is the present one. */
    exportPresent: action(async () => {
      const workspace = app.snapshot();
      const refused = workspace.loaded || holdsWork(workspace) ? undefined : refusal.peek()?.contents;
      const contents = refused ?? { name: title(), state: stateOf(workspace), files: workspace.loaded?.sources ?? [] };
      deliver(contents.name, toFile(contents));
    }),

    exportRefused: action(async ({ contents }: Refusal) => deliver(contents.name, toFile(contents))),

    exportStored: action(async (entry: Entry) => deliver(entry.name, recordsToFile(await recordsOf(entry)))),

    /** Opens an exported workspace without storing it. */
    import: action(async (file: File) => {
      if (file.size > maxFileBytes) throw new Error(`${file.name} is over the limit of 500 MB for a workspace.`);
      await bringIn({ contents: fromFile(file.name, await file.text()) });
    }),
  };
}

const deliver = (name: string, text: string) => download(fileNameOf(name, extension), "application/octet-stream", text);

export const earlierName = (name: string) => `${name.slice(0, longestName - 10)} (earlier)`;

const holdsWork = ({ loaded, book, portfolio }: Workspace) =>
  loaded ? !loaded.simulated : hasBook(book) || Object.keys(portfolio.weights).length > 0;
