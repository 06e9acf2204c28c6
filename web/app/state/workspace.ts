import type { BookRiskRequest, Position, ReadRequest, ReadResult, Scenario, Warning } from "tailgauge";
import { defaultSettings, type Settings } from "./settings";

/** A file as it was given. Names are unique within a workspace. */
export interface Source {
  name: string;
  content: Uint8Array | string;
}

export type ReadOptions = Omit<ReadRequest, "files">;

/** The files of series, and what was read from them. */
export interface Loaded {
  sources: Source[];
  options: ReadOptions;
  result: ReadResult;
  /** True for a simulated sample. */
  simulated?: boolean;
}

/** What the Risk and Backtest views are about. */
export type Subject = "series" | "portfolio" | "book";

export interface Portfolio {
  weights: Record<string, number>;
  /** What the weights count: fractions (the default), percent, money or shares. */
  units?: string;
}

export const bookFields = [
  "book",
  "portfolio",
  "rate",
  "asOf",
  "spots",
  "assumeVol",
  "baseCurrency",
  "fx",
  "fxRates",
  "yieldCurves",
  "unmodelled",
  "greeks",
  "dailyGreeks",
] as const;

/** Positions or Greeks, in the fields of a request. */
export type Book = Pick<BookRiskRequest, (typeof bookFields)[number]>;

export interface Reading {
  summary: string;
  notes: string[];
  warnings: Warning[];
  /** The series that the user has chosen for names that had none. */
  mapped?: Record<string, string>;
  /** The lasting terms that the file gave each holding. */
  terms?: Record<string, Terms>;
}

export type Terms = Partial<Position>;

export const viewNames = ["risk", "backtest", "portfolio", "options", "stress", "model", "calculator", "data"] as const;

export type ViewName = (typeof viewNames)[number];

export const isViewName = (name: unknown): name is ViewName => viewNames.some((view) => view === name);

/** All that the user has put in, as plain data that can be cloned and stored. Its parts are replaced, never changed. */
export interface Workspace {
  view: ViewName;
  settings: Settings;
  loaded: Loaded | undefined;
  subject: Subject;
  /** The series in use where the subject is a single one. */
  series: string | undefined;
  portfolio: Portfolio;
  book: Book;
  /** What the reader said of the file that the positions came from. */
  reading: Reading | undefined;
  /** The user's own stress scenarios, which outlast a change of files. */
  scenarios: Scenario[];
  /** Each view's own settings, which the URL keeps too. */
  viewSettings: Record<string, object>;
  /** Each view's own choices that name or hold data, which the URL leaves out. */
  viewData: Record<string, object>;
}

export const emptyWorkspace: Workspace = {
  view: "risk",
  settings: defaultSettings,
  loaded: undefined,
  subject: "series",
  series: undefined,
  portfolio: { weights: {} },
  book: {},
  reading: undefined,
  scenarios: [],
  viewSettings: {},
  viewData: {},
};

export const hasBook = ({ book, greeks, dailyGreeks }: Book) => Boolean(book?.length || greeks || dailyGreeks);

export const underlyingsOf = (book?: Book) => book?.book?.flatMap(({ underlying }) => underlying || []) ?? [];

export const isOption = ({ type }: Position) => type === "call" || type === "put";

/** Whether a book is better seen in the Options view than in the Portfolio view. */
export const isOptionBook = ({ book }: Book) => !book || 2 * book.filter(isOption).length >= book.length;

export const nameOfBook = (book: Book) => (isOptionBook(book) ? "Option book" : "List of positions");

export const equalWeights = (names: readonly string[]): Portfolio => ({
  weights: Object.fromEntries(names.map((name) => [name, 1 / names.length])),
});
