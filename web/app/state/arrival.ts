import type { Engine, ReadNote, ReadWeightsRequest } from "tailgauge";
import { carryOver, continues, isSameSeries, overlaid } from "./carry-over";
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
  /** The files as they were given, where they are new: they may be later downloads of the present ones. */
  arrived?: Source[];
}

/** What a delivery turned out to hold. */
export interface Arrival {
  loaded?: Loaded;
  book?: Book;
  reading?: Reading;
  portfolio?: Portfolio;
  /** Reads the file of those weights as positions. */
  asBook?: () => Promise<Pick<Arrival, "book" | "reading">>;
  /** The worth of the weights, where the file shows it. */
  value?: number;
  /** The other portfolios in a file of weights, and the delivery that would read one of them. */
  others?: { names: string[]; delivery: Delivery };
  /** The number of files that newer downloads of the same series have taken the place of. */
  renewed?: number;
  /** What was assumed in reading weights. The Data view shows the same for series. */
  notes: string[];
}

/** Reads new files in the places of their namesakes, with the answers given for those, if they are the same series. */
export async function readRenewal(engine: Engine, old: Loaded | undefined, arrived: Source[], signal: AbortSignal) {
  const sources = old && !old.simulated && overlaid(old.sources, arrived);
  if (!sources) return undefined;
  // A failure is met again, and shown, when the files are read by themselves.
  const arrival = await readDelivery(engine, { sources, options: old.options }, signal).catch(() => undefined);
  const names = namesOf(arrival?.loaded);
  if (!arrival?.loaded || !namesOf(old).every((name) => names.includes(name)) || !continues(old, arrival.loaded))
    return undefined;
  return { ...arrival, renewed: old.sources.filter((source) => !sources.includes(source)).length };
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
      const asBook = async () => {
        const read = await engine.readBook([positions], own, { signal });
        const reading = { summary: read.summary, notes: worthSaying(read.notes), warnings: read.warnings };
        return { book: pick(read, "book", "baseCurrency", "fxRates", "asOf"), reading };
      };
      if (field === "book") Object.assign(arrival, await asBook());
      else {
        const {
          weights,
          units,
          value,
          warnings,
          notes,
          portfolios = [],
        } = await engine.readWeights([positions], { ...own, ...delivery.forWeights }, { signal });
        Object.assign(arrival, { portfolio: { weights, units }, value, asBook });
        const names = portfolios.filter((name) => name !== delivery.forWeights?.portfolio);
        if (portfolios.length > 1)
          arrival.others = {
            names,
            delivery: { ...delivery, sources: [positions], amends: false, arrived: undefined },
          };
        arrival.notes.push(...worthSaying(notes), ...warnings.map(({ message }) => message));
      }
      sources = sources.filter((source) => source !== positions);
    }
  }
  return arrival;
}

/** Counts of shares are taken as positions where they follow positions, or where some need a series or a proxy chosen. */
export async function asMeant(arrival: Arrival, present: Workspace): Promise<Arrival> {
  const { portfolio, loaded, renewed, asBook } = arrival;
  const own = present.loaded?.simulated ? emptyWorkspace : present;
  const names = namesOf(loaded ?? own.loaded);
  const lacking = names.length > 0 && Object.keys(portfolio?.weights ?? {}).some((name) => !names.includes(name));
  if (portfolio?.units !== "shares" || !(lacking || (own.subject === "book" && own.book.book))) return arrival;
  const book = await asBook?.().catch(() => undefined);
  return book ? { loaded, renewed, notes: [], ...book } : arrival;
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

/** Puts what has arrived in its place, and turns to the view that shows it. `kept` lists what new positions took over. */
export function receive(before: Workspace, arrival: Arrival, amends = false): { next: Workspace; kept: string[] } {
  let next = before.loaded?.simulated && arrival.loaded && !amends ? withoutSample(before) : before;
  if (arrival.loaded)
    next = amends || goesOn(next, arrival.loaded) ? amend(next, arrival.loaded) : replace(next, arrival.loaded);
  const wanted = [...Object.keys(arrival.portfolio?.weights ?? {}), ...underlyingsOf(arrival.book)];
  if (next.loaded?.simulated && wanted.some((name) => !namesOf(next.loaded).includes(name))) next = withoutSample(next);
  if (arrival.portfolio) next = { ...next, portfolio: arrival.portfolio, subject: "portfolio", view: "portfolio" };
  if (arrival.value) next = { ...next, settings: { ...next.settings, value: arrival.value } };
  if (!arrival.book) return { next, kept: [] };
  const { book, reading, kept } = carryOver(
    next,
    { book: arrival.book, reading: arrival.reading },
    namesOf(next.loaded),
  );
  return {
    next: { ...next, book, reading, subject: "book", view: isOptionBook(book) ? "options" : "portfolio" },
    kept,
  };
}

/** Whether new data goes on from the present data, with every series that is in use. */
function goesOn({ loaded: old, subject, series, portfolio }: Workspace, loaded: Loaded): boolean {
  const used = { series: [series ?? ""], portfolio: Object.keys(portfolio.weights), book: [] }[subject];
  return Boolean(
    old && !old.simulated && used.every((name) => namesOf(loaded).includes(name)) && continues(old, loaded),
  );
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
  const isSame = (old: Loaded) =>
    before.subject === next.subject &&
    namesOf(old).length === names.length &&
    isSameSeries(old.result, before.series, loaded.result, next.series);
  if (before.loaded && !isSame(before.loaded)) next.settings = withoutAmounts(next.settings);
  if (forecasts) next.view = "backtest";
  else if (before.view === "calculator") next.view = "risk";
  return next;
}
