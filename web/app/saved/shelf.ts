import { batch, signal } from "@preact/signals";
import { messageOf } from "../../sdk/errors";
import { download, fileNameOf } from "../kit/export";
import type { App } from "../state/app";
import { emptyWorkspace, hasBook, type ViewName, type Workspace } from "../state/workspace";
import { add, createAutosave } from "./autosave";
import { type Contents, checkFormat, checkState, extension, fromFile, stateOf, toFile } from "./format";
import { blocked, createStore, type Entry, openInTab, type Records, rememberInTab } from "./store";

export type Shelf = ReturnType<typeof createShelf>;

export const longestName = 80;

/** Browsers cannot hold much more in one string. */
const maxFileBytes = 500 * 2 ** 20;

/** The user's workspaces. No action throws: it reports whether it worked, and leaves any reason in `problem`. */
export function createShelf(app: App) {
  const store = createStore(app.engine);
  const autosave = createAutosave(app, store);
  const { current, standing } = autosave;
  const entries = signal<Entry[]>([]);
  const problem = signal<string | undefined>(undefined);
  /** How many actions are under way. */
  const working = signal(0);
  /** Work that was not saved when something else took its place. */
  const displaced = signal<Workspace | undefined>(undefined);
  /** The name that came with an imported workspace. */
  const importedName = signal<string | undefined>(undefined);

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
    if (id === current.peek()?.id) await autosave.flush();
    const records = await store.load(id);
    if (!records) throw new Error(`“${name}” has been deleted in another tab.`);
    return records;
  }

  /** Reads a workspace's files. The page is not touched until that has worked. */
  async function revive({ name, state: { read = {}, simulated, ...rest }, files }: Contents): Promise<Workspace> {
    if (files.length === 0) return { ...emptyWorkspace, ...rest };
    try {
      const result = await (await app.engine()).read(files, read);
      return { ...emptyWorkspace, ...rest, loaded: { sources: files, options: read, result, simulated } };
    } catch (cause) {
      throw new Error(`“${name}” could not be opened, and nothing was changed. ${messageOf(cause)}`);
    }
  }

  async function show(workspace: Workspace, entry?: Entry, name?: string) {
    await autosave.flush();
    const before = app.snapshot();
    const isSafe = current.peek() && standing.peek().is === "saved";
    batch(() => {
      if (!isSafe && holdsWork(before)) displaced.value = before;
      importedName.value = name;
      app.files.cancel();
      app.restore(workspace);
      if (entry) autosave.attach(entry);
      else autosave.detach();
    });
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
    standing,
    entries,
    problem,
    working,
    displaced,
    title,
    refresh,
    retry: autosave.flush,

    /** Opens what this tab had open, or in a new tab what was saved last, unless a link has other settings. */
    resume: action(async (link: { view?: ViewName; hasSettings: boolean }) => {
      await refresh();
      const id = openInTab();
      const entry = entries.peek().find((each) => id === null || each.id === id);
      if (!entry) return;
      const records = await recordsOf(entry);
      const contents = contentsOf(records);
      if (id === null && link.hasSettings && settingsText(contents.state) !== settingsText(app.snapshot())) return;
      const workspace = await revive(contents);
      if (holdsWork(app.snapshot()) || app.loaded.peek() || app.files.reading.peek()) return;
      await show({ ...workspace, view: link.view ?? workspace.view }, records.entry);
    }),

    saveAs: action(async (name: string) => {
      await autosave.saveAs(await unused(name));
    }),

    open: action(async (entry: Entry) => {
      const records = await recordsOf(entry);
      await show(await revive(contentsOf(records)), records.entry);
    }),

    close: action(() => show(emptyWorkspace)),

    bringBack: action(async () => {
      const workspace = displaced.peek();
      displaced.value = undefined;
      if (workspace) await show(workspace);
    }),

    rename: action(async ({ id }: Entry, wanted: string) => {
      await autosave.flush();
      const name = await unused(wanted, id);
      const revision = (await store.list()).find((entry) => entry.id === id)?.revision;
      if (!revision || !(await store.save(id, revision, { entry: { name } }))) {
        throw new Error("Another tab has just changed this workspace, so it was not renamed.");
      }
      const open = current.peek();
      if (open?.id === id) current.value = { ...open, name };
    }),

    duplicate: action(async (entry: Entry) => add(store, await unused(`${entry.name} copy`), await recordsOf(entry))),

    /** The page keeps what it shows, no longer saved. */
    remove: action(async ({ id }: Entry) => {
      await autosave.flush();
      await store.remove(id);
      if (id === current.peek()?.id) autosave.detach();
    }),

    erase: action(async () => {
      await autosave.flush();
      await store.erase();
      autosave.detach();
      rememberInTab(null);
    }),

    exportPresent() {
      const workspace = app.snapshot();
      const contents = { name: title(), state: stateOf(workspace), files: workspace.loaded?.sources ?? [] };
      download(fileNameOf(contents.name, extension), "application/octet-stream", toFile(contents));
    },

    /** Opens an exported workspace without storing it. */
    import: action(async (file: File) => {
      if (file.size > maxFileBytes) throw new Error(`${file.name} is over the limit of 500 MB for a workspace.`);
      const contents = fromFile(file.name, await file.text());
      await show(await revive(contents), undefined, contents.name);
    }),
  };
}

function contentsOf({ entry: { name, format }, state, files }: Records): Contents {
  checkFormat(`“${name}”`, format);
  return { name, state: checkState(`“${name}”`, JSON.parse(state)), files };
}

const settingsText = ({ settings, viewSettings }: Pick<Workspace, "settings" | "viewSettings">) =>
  JSON.stringify([settings, viewSettings]);

const holdsWork = ({ loaded, book, portfolio }: Workspace) =>
  loaded ? !loaded.simulated : hasBook(book) || Object.keys(portfolio.weights).length > 0;
