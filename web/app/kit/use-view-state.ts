import type { Signal } from "@preact/signals";
import { useApp } from "../state/context";

type Stored<T> = [value: T, update: (patch: Partial<T>) => void];

function stored<T extends object>(store: Signal<Record<string, object>>, view: string, defaults: T): Stored<T> {
  // What comes from a link or a file is believed only where it has the type of the default.
  const fits = ([name, value]: [string, unknown]) => {
    const usual = defaults[name as keyof T];
    return usual === undefined || (typeof value === typeof usual && Array.isArray(value) === Array.isArray(usual));
  };
  const saved = Object.fromEntries(Object.entries(store.value[view] ?? {}).filter(fits));
  const update = (patch: Partial<T>) => {
    store.value = { ...store.peek(), [view]: { ...store.peek()[view], ...patch } };
  };
  return [{ ...defaults, ...saved }, update];
}

/** A view's own settings, as JSON values. They outlast a change of view, and the URL and workspaces keep them. */
export function useViewSettings<T extends object>(view: string, defaults: T): Stored<T> {
  return stored(useApp().viewSettings, view, defaults);
}

/** The same for choices that name or hold data: they stay out of the URL, and lapse when other files are opened. */
export function useViewData<T extends object>(view: string, defaults: T): Stored<T> {
  return stored(useApp().viewData, view, defaults);
}
