// The page's end of the IndexedDB store, which is wasm/internal/store.
import type { Engine } from "tailgauge";
import { poolKey } from "../../sdk/engine";
import { fail, messageOf } from "../../sdk/errors";
import type { Pool } from "../../sdk/pool";
import type { StoreCall } from "../../sdk/protocol";
import type { Thread } from "../../sdk/thread";
import type { Source } from "../state/workspace";

/** What a list needs to know of a saved workspace. */
export interface Entry {
  id: string;
  name: string;
  format: number;
  /** Changes with every save, so that a tab can tell whether another has saved since. */
  revision: string;
  /** Milliseconds since 1970. */
  savedAt: number;
  fileNames: string[];
}

export interface Records {
  entry: Entry;
  /** A State, as JSON. */
  state: string;
  files: Source[];
}

export type Store = ReturnType<typeof createStore>;

export function createStore(engine: () => Promise<Engine>) {
  let thread: Thread | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function perform(call: StoreCall): Promise<unknown> {
    // Opening the database would create it, and nothing may be stored before the first save.
    const creates = call.action === "save" && call.base === "";
    try {
      if (!creates && !(await exists())) return undefined;
      if (!thread?.alive) thread = await ((await engine()) as Engine & { [poolKey]: Pool })[poolKey].detached();
      return (await thread.ask({ do: "store", call })).stored;
    } catch (cause) {
      throw fail("storage", explain(cause));
    }
  }

  /** Calls take turns, in the order that they were made. */
  function ask<Value>(call: StoreCall): Promise<Value | undefined> {
    const answer = queue.then(() => perform(call));
    queue = answer.catch(() => {});
    return answer as Promise<Value | undefined>;
  }

  return {
    /** The most recently saved comes first. */
    list: async () => ((await ask<Entry[]>({ action: "list" })) ?? []).sort((a, b) => b.savedAt - a.savedAt),
    async load(id: string): Promise<Records | undefined> {
      const records = await ask<Records>({ action: "load", id });
      return records?.entry && records;
    },
    /** Resolves once the transaction has completed, or with false if the stored revision is not the base. */
    save: async (id: string, base: string, records: Partial<Omit<Records, "entry">> & { entry: Partial<Entry> }) =>
      (await ask<boolean>({ action: "save", id, base, records })) === true,
    remove: (id: string) => ask({ action: "remove", id }),
    erase: () => ask({ action: "erase" }),
  };
}

export const blocked =
  "The browser does not let this page store anything. Allow site data for it, or export the workspace instead.";

async function exists(): Promise<boolean> {
  if (!globalThis.indexedDB) throw new DOMException("There is no IndexedDB.", "NotSupportedError");
  return (await indexedDB.databases()).some(({ name }) => name === "tailgauge");
}

function explain(cause: unknown): string {
  const text = `${Object(cause).name} ${messageOf(cause)}`;
  if (/QuotaExceeded|NO_SPACE/.test(text)) {
    return "The browser has no room left for this site. Free some disk space or delete a workspace, or export this one.";
  }
  if (/VersionError/.test(text)) {
    return "A newer Tailgauge has stored the workspaces here, and this one cannot use them. Reload to get the newer one.";
  }
  if (/SecurityError|NotSupportedError|NotAllowedError|denied/i.test(text)) return blocked;
  return `The browser’s storage failed (${messageOf(cause)}). Try again, or export the workspace.`;
}

const tabKey = "tailgauge.workspace";

/** The workspace that this tab had open before a reload: "" if it was closed, and null in a new tab. */
export function openInTab(): string | null {
  try {
    return sessionStorage.getItem(tabKey);
  } catch {
    return null;
  }
}

export function rememberInTab(id: string | null): void {
  try {
    if (id === null) sessionStorage.removeItem(tabKey);
    else sessionStorage.setItem(tabKey, id);
  } catch {
    // A reload then opens the workspace that was saved last.
  }
}
