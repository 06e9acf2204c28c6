import type { Engine, ReadNote, ReadWeightsRequest } from "tailgauge";
import { type Problem, problemOf } from "./runs";
import { pick, type Settings } from "./settings";
import {
  type Book,
  emptyWorkspace,
  equalWeights,
  isOptionBook,
  type Loaded,
  type Portfolio,
  type Reading,
  type ReadOptions,
  type Source,
  underlyingsOf,
  type Workspace,
} from "./workspace";

/** Files to read, with the answers given so far to the reader's questions. */
export interface Delivery {
  sources: Source[];
  options: ReadOptions;
  /** The answers that only a file of weights asks for. */
  forWeights?: Pick<ReadWeightsRequest, "portfolio" | "units">;
  /** True where the files extend or reread the present data, and do not replace it. */
  amends?: boolean;
}

/** What a delivery turned out to hold. */
export interface Arrival {
  loaded?: Loaded;
  book?: Book;
  reading?: Reading;
  portfolio?: Portfolio;
  /** The worth of the weights, where the file shows it. */
  value?: number;
  /** The other portfolios in a file of weights, and the delivery that would read one of them. */
  others?: { names: string[]; delivery: Delivery };
  /** What was assumed in reading weights. The Data view shows the same for series. */
  notes: string[];
}

/** Reads files of any sort. The reader refuses a file of positions by name, and it then goes to the right reader. */
export async function readDelivery(engine: Engine, delivery: Delivery, signal: AbortSignal): Promise<Arrival> {
  const arrival: Arrival = { notes: [] };
  let sources = delivery.sources;
  while (sources.length > 0 && !arrival.loaded) {
    const options = optionsFor(delivery.options, sources);
    try {
      arrival.loaded = { sources, options, result: await engine.read(sources, options, { signal }) };
    } catch (cause) {
      const { field, file } = problemOf(cause);
      const positions = sources.find(({ name }) => name === file);
      if (!positions || (field !== "book" && field !== "weights")) throw cause;
      if (field === "book" ? arrival.book : arrival.portfolio) {
        throw new Error(`${file} is a second file of positions. Open one at a time, or join them into one file.`);
      }
      const { file: _, ...own } = delivery.options.perFile?.find((entry) => entry.file === file) ?? {};
      if (field === "book") {
        const read = await engine.readBook([positions], own, { signal });
        arrival.book = pick(read, "book", "baseCurrency", "fxRates", "asOf");
        arrival.reading = { summary: read.summary, notes: worthSaying(read.notes), warnings: read.warnings };
      } else {
        const {
          weights,
          units,
          value,
          warnings,
          notes,
          portfolios = [],
        } = await engine.readWeights([positions], { ...own, ...delivery.forWeights }, { signal });
        Object.assign(arrival, { portfolio: { weights, units }, value });
        const names = portfolios.filter((name) => name !== delivery.forWeights?.portfolio);
        if (portfolios.length > 1)
          arrival.others = { names, delivery: { ...delivery, sources: [positions], amends: false } };
        arrival.notes.push(...worthSaying(notes), ...warnings.map(({ message }) => message));
      }
      sources = sources.filter((source) => source !== positions);
    }
  }
  return arrival;
}

/** A wrong encoding or separator would be plain to see, and a note on it would bury those that need checking. */
const worthSaying = (notes: readonly ReadNote[]) =>
  notes.filter(({ field }) => field !== "encoding" && field !== "delimiter").map((note) => note.message);

function optionsFor({ perFile, ...shared }: ReadOptions, sources: readonly Source[]): ReadOptions {
  const own = perFile?.filter(({ file }) => sources.some(({ name }) => name === file));
  return own?.length ? { ...shared, perFile: own } : shared;
}

/** Sets some overrides of one file. */
export function withFileOptions(options: ReadOptions, file: string, patch: object): ReadOptions {
  const others = options.perFile?.filter((entry) => entry.file !== file) ?? [];
  const own = options.perFile?.find((entry) => entry.file === file);
  return { ...options, perFile: [...others, { ...own, ...patch, file }] };
}

/** Adds the answer to the reader's question, for the file that it asked about. */
export function withAnswer(
  options: ReadOptions,
  question: Problem | undefined,
  set: Record<string, unknown>,
): ReadOptions {
  const answer = typeof set.columns === "string" ? { ...set, columns: [set.columns] } : set;
  return question?.file ? withFileOptions(options, question.file, answer) : { ...options, ...answer };
}

/** Puts what has arrived in its place, and turns to the view that shows it. */
export function receive(before: Workspace, arrival: Arrival, amends = false): Workspace {
  let next = before.loaded?.simulated && arrival.loaded && !amends ? withoutSample(before) : before;
  if (arrival.loaded) next = amends ? amend(next, arrival.loaded) : replace(next, arrival.loaded);
  const wanted = [...Object.keys(arrival.portfolio?.weights ?? {}), ...underlyingsOf(arrival.book)];
  if (next.loaded?.simulated && wanted.some((name) => !namesOf(next.loaded).includes(name))) next = withoutSample(next);
  if (arrival.portfolio) next = { ...next, portfolio: arrival.portfolio, subject: "portfolio", view: "portfolio" };
  if (arrival.value) next = { ...next, settings: { ...next.settings, value: arrival.value } };
  if (arrival.book) {
    // How the data is read outlasts the positions.
    const book = { ...pick(next.book, "baseCurrency", "fx", "yieldCurves"), ...arrival.book };
    next = {
      ...next,
      book,
      reading: arrival.reading,
      subject: "book",
      view: isOptionBook(book) ? "options" : "portfolio",
    };
  }
  return next;
}

/** Nothing of a sample, its position's value least of all, may pass for the user's own. */
function withoutSample({ view, settings, viewSettings }: Workspace): Workspace {
  return { ...emptyWorkspace, view, viewSettings, settings: withoutAmounts(settings) };
}

const withoutAmounts = (settings: Settings): Settings => ({ ...settings, value: undefined, dv01: undefined });

/** Says so if the position's size has lapsed with the files that it was for. */
export function lapsedAmounts(before: Workspace, next: Workspace): string[] {
  if (before.loaded?.simulated || next.loaded?.simulated) return [];
  const lapsed = (name: "value" | "dv01") => before.settings[name] !== undefined && next.settings[name] === undefined;
  const labels = [lapsed("value") && "Value", lapsed("dv01") && "DV01"].filter(Boolean);
  return labels.map((label) => `The ${label} was for the earlier position, and has been cleared.`);
}

const namesOf = (loaded?: Loaded) => loaded?.result.series.map(({ name }) => name) ?? [];

function amend(before: Workspace, loaded: Loaded): Workspace {
  const names = namesOf(loaded);
  const held = Object.keys(before.portfolio.weights);
  const lost = held.some((name) => !names.includes(name) && namesOf(before.loaded).includes(name));
  const untouched = hasFirstWeights(before);
  return {
    ...before,
    loaded,
    series: names.find((name) => name === before.series) ?? names[0],
    portfolio: lost || untouched ? firstWeights(names) : before.portfolio,
    subject: before.subject === "portfolio" && names.length < 2 ? "series" : before.subject,
  };
}

const firstWeights = (names: readonly string[]) => equalWeights(names.length > 1 ? names : []);

/** Whether the weights are still the equal ones that the data came with. */
export const hasFirstWeights = ({ portfolio, loaded }: Workspace) =>
  JSON.stringify(portfolio) === JSON.stringify(firstWeights(namesOf(loaded)));

function replace(before: Workspace, loaded: Loaded): Workspace {
  const names = namesOf(loaded);
  const { forecasts, series } = loaded.result;
  const next: Workspace = { ...before, loaded, series: forecasts?.outcome ?? names[0], viewData: {} };
  if (before.loaded) {
    next.settings = { ...before.settings, kind: undefined, changes: undefined, from: undefined, to: undefined };
  }
  // Positions stay in force if they came before any prices, or if the new prices cover them.
  const held = Object.keys(before.portfolio.weights);
  const covered = (wanted: string[]) => wanted.length > 0 && (!before.loaded || wanted.every((n) => names.includes(n)));
  if (!covered(held) || hasFirstWeights(before)) next.portfolio = firstWeights(names);
  if (
    covered(
      { series: [], portfolio: hasFirstWeights(before) ? [] : held, book: underlyingsOf(before.book) }[before.subject],
    )
  )
    return next;

  // Several files of one asset each are most likely a portfolio; one wide file is more often a menu to choose from.
  const assets = series.every(({ kind }) => kind === "prices" || kind?.endsWith("returns"));
  const several = names.length > 1 && names.length === loaded.sources.length && assets;
  next.subject = several || (before.view === "portfolio" && names.length > 1) ? "portfolio" : "series";
  if (before.loaded && !isSameSeries(before, next)) next.settings = withoutAmounts(next.settings);
  if (forecasts) next.view = "backtest";
  else if (before.view === "calculator") next.view = "risk";
  return next;
}

/** As when a file is downloaded again. Names would not tell: many files are data.csv, and many columns Close. */
function isSameSeries(before: Workspace, next: Workspace): boolean {
  if (before.subject !== next.subject || namesOf(before.loaded).length !== namesOf(next.loaded).length) return false;
  const [old, now] = [historyOf(before), historyOf(next)];
  const shared = [...old.keys()].filter((date) => now.has(date));
  return shared.filter((date) => old.get(date) === now.get(date)).length > 0.9 * shared.length;
}

/** The values of the series in use, by date or else by row. */
function historyOf({ loaded, series }: Workspace): Map<string | number, number> {
  const values = loaded?.result.series.find(({ name }) => name === series)?.values ?? [];
  const rows = Array.from(values, (value, row) => [loaded?.result.dates?.[row] ?? row, Number(value)] as const);
  return new Map(rows.filter(([, value]) => !Number.isNaN(value)));
}
