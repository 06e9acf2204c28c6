import { batch, computed, type Signal, signal } from "@preact/signals";
import type { Engine, Split, Table } from "tailgauge";
import { createFiles } from "./files";
import { catalogueOf } from "./models";
import { createRequests } from "./requests";
import { createRuns, type Job } from "./runs";
import { isSetting, parseSettings, type Settings } from "./settings";
import { bookFields, emptyWorkspace, type Subject, type ViewName, type Workspace } from "./workspace";

export type Theme = "auto" | "light" | "dark";

export type Signals = { readonly [Key in keyof Workspace]: Signal<Workspace[Key]> };

export type App = ReturnType<typeof createApp>;

const parts = Object.keys(emptyWorkspace) as (keyof Workspace)[];

/**
 * The state of one calculator: a signal for each part of the workspace, and what follows from them. It touches
 * neither the URL nor storage, so several can live in one page. The engine is asked for when it is first needed.
 */
export function createApp(engine: () => Promise<Engine>, initial: Partial<Workspace> = {}) {
  const start = { ...emptyWorkspace, ...initial };
  const signals = Object.fromEntries(parts.map((part) => [part, signal(start[part])])) as unknown as Signals;
  const runs = createRuns(engine);
  const models = signal(catalogueOf());
  const theme = signal<Theme>("auto");
  const systemDark = signal(false);

  /** The workspace as plain data. Inside an effect, it subscribes to every part. */
  const snapshot = () => Object.fromEntries(parts.map((part) => [part, signals[part].value])) as unknown as Workspace;

  function restore(workspace: Workspace) {
    if (workspace.loaded !== signals.loaded.peek()) runs.forget();
    batch(() => {
      for (const part of parts) (signals[part] as Signal<unknown>).value = workspace[part];
      files.receipt.value = undefined;
    });
  }

  const files = createFiles({ engine, snapshot, restore });

  const table = computed((): Table | undefined => {
    const result = signals.loaded.value?.result;
    return result && { dates: result.dates, series: result.series };
  });

  const requests = createRequests(signals, table, models);

  /** Changes some settings; undefined gives one its default back. */
  function set(patch: Partial<Settings>) {
    signals.settings.value = { ...signals.settings.peek(), ...patch };
  }

  /** Turns to a view. The Portfolio and Options views make what they show the subject of the others. */
  function show(view: ViewName) {
    batch(() => {
      signals.view.value = view;
      files.receipt.value = undefined;
      if (requests.ready(focus.value) && view !== "model") signals.subject.value = focus.value;
    });
  }

  /** What the present view is about. */
  const focus = computed((): Subject => {
    const [view, subject] = [signals.view.value, signals.subject.value];
    if (view === "portfolio") return subject !== "portfolio" && signals.book.value.book?.length ? "book" : "portfolio";
    if (view === "options") return "book";
    return view === "model" && subject === "book" ? "series" : subject;
  });

  return {
    ...signals,
    ...requests,
    engine,
    runs,
    /** The calls behind what is drawn, numbered in the order that their components first appeared. */
    jobs: signal<Record<number, Job>>({}),
    files,
    models,
    table,
    theme,
    systemDark,
    dark: computed(() => (theme.value === "auto" ? systemDark.value : theme.value === "dark")),
    busy: computed(() => runs.running.value > 0 || files.reading.value !== undefined),
    /** Identifies the backtest that the user has asked to run in full, and not within a few seconds. */
    fullBacktest: signal<string | undefined>(undefined),
    /** The workspace as it was last saved, once newer files have come. */
    lastSaved: signal<Workspace | undefined>(undefined),
    snapshot,
    restore,
    set,
    show,
    focus,
    setterOf: (field: string) => setterOf(signals, set, field),
  };
}

/** How to change the part of the workspace behind a request field, so that an error's fix can be applied. */
function setterOf(signals: Signals, set: (patch: Partial<Settings>) => void, field: string) {
  const name = field === "last" ? "window" : field;
  if (isSetting(name)) return (value: unknown) => set({ [name]: undefined, ...parseSettings([[name, value || ""]]) });
  if (name === "confidences") {
    return (value: unknown) => set({ confidence: Math.max(...[value].flat().map(Number)), esConfidence: undefined });
  }
  if (name === "series" && signals.subject.peek() === "series") {
    return (value: unknown) => {
      signals.series.value = String([value].flat()[0]);
    };
  }
  if (name === "splits") {
    // The reader's warnings know nothing of the splits that are undone already, so a fix adds to them.
    return (added: unknown) => {
      const data: { splits?: Split[] } = signals.viewData.peek().data ?? {};
      const all = [data.splits ?? [], added as Split[]].flat();
      const splits = [...new Map(all.map((split) => [`${split.date} ${split.series}`, split])).values()];
      signals.viewData.value = { ...signals.viewData.peek(), data: { ...data, splits } };
    };
  }
  const part = bookFields.some((known) => known === name) ? signals.book : signals.portfolio;
  if (part === signals.portfolio && name !== "weights" && name !== "units") return undefined;
  return (value: unknown) => {
    (part as Signal<object>).value = { ...part.peek(), [name]: value ?? undefined };
  };
}
