// What outlasts a newer download of the same prices, and a newer file of the same holdings.
import type { Position, ReadResult } from "tailgauge";
import { rebased } from "../../sdk/rates";
import { pick } from "./settings";
import { type Book, isOption, type Loaded, type Reading, type Source, type Terms, underlyingsOf } from "./workspace";

/** A series' values, by date or else by row. */
function historyOf({ series, dates }: ReadResult, name: string | undefined): Map<string | number, number> {
  const values = series.find((column) => column.name === name)?.values ?? [];
  const rows = Array.from(values, (value, row) => [dates?.[row] ?? row, Number(value)] as const);
  return new Map(rows.filter(([, value]) => !Number.isNaN(value)));
}

/**
 * Whether two series are one, downloaded twice. Names would not tell: many files are data.csv, and many columns Close.
 * A dividend or a split rescales all of an adjusted history, so it is enough that the ratio of the two is steady.
 */
export function isSameSeries(old: ReadResult, oldName: string | undefined, now: ReadResult, name = oldName): boolean {
  const [then, today] = [historyOf(old, oldName), historyOf(now, name)];
  const pairs = [...then].flatMap(([date, value]) => (today.has(date) ? [[value, Number(today.get(date))]] : []));
  const ratios = pairs.map(([a, b]) => (a === b ? 1 : Number(b) / Number(a)));
  const steady = ratios.filter((ratio, i) => ratio === 1 || Math.abs(ratio / Number(ratios[i - 1]) - 1) < 1e-4);
  return steady.length > 0.9 * ratios.length;
}

/** Whether new data has some series of the old, and every one that it has is the same series. */
export function continues({ result: old }: Loaded, { result: now }: Loaded): boolean {
  const names = new Set(now.series.map(({ name }) => name));
  const shared = old.series.filter(({ name }) => names.has(name));
  return shared.length > 0 && shared.every(({ name }) => isSameSeries(old, name, now));
}

/** A browser numbers a second download, as in "prices (1).csv". */
const unnumbered = (name: string) => name.replace(/ ?\(\d+\)(?=\.\w+$|$)/, "");

/** The present files with new ones in the places of their namesakes; undefined if none has one. */
export function overlaid(present: readonly Source[], arrived: readonly Source[]): Source[] | undefined {
  const rest = [...arrived];
  const take = (fits: (name: string) => boolean) => {
    const at = rest.findIndex(({ name }) => fits(name));
    return at < 0 ? undefined : rest.splice(at, 1)[0];
  };
  const exact = present.map((old) => take((name) => name === old.name));
  const sources = present.map((old, i) => {
    const newer = exact[i] ?? take((name) => unnumbered(name) === unnumbered(old.name));
    // It keeps the old name, which its series may be named after.
    return newer ? { name: old.name, content: newer.content } : old;
  });
  return rest.length < arrived.length ? [...sources, ...rest] : undefined;
}

/** These tie a position to the data, and no broker's file has them. */
const ties = ["proxy", "volSeries", "volDays", "spreadSeries"] as const;
const lasting = [...ties, "currency", "multiplier", "yield", "style", "coupon", "frequency", "tags"] as const;

/** Options on one underlying share their terms, so that a roll keeps them. */
const keyOf = (row: Position) =>
  JSON.stringify(
    row.underlying ? [isOption(row) ? "option" : row.type, row.underlying] : [row.type, row.name, row.expiry],
  );

/** The lasting terms that a file itself gave, so that the user's own can be told from them later. */
export const termsOf = (rows: readonly Position[]): Record<string, Terms> =>
  Object.fromEntries(rows.toReversed().map((row) => [keyOf(row), pick(row, ...lasting)]));

const own = <Value>(record: Record<string, Value> | undefined, key = "") =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

interface Holdings {
  book: Book;
  reading: Reading | undefined;
}

/** Gives a new file's positions what the user had added to the last one's, and says what that was. */
export function carryOver(
  before: Holdings,
  arrived: Holdings,
  series: readonly string[],
): Holdings & { kept: string[] } {
  const { mapped: all = {}, terms } = before.reading ?? {};
  // A choice lapses once it has been edited away, or the holding has a series of its own.
  const held = underlyingsOf(before.book);
  const mapped = Object.fromEntries(
    Object.entries(all).filter(([name, stands]) => held.includes(stands) && !series.includes(name)),
  );
  const written = new Map(Object.entries(all).map(([name, stands]) => [stands, name]));
  const edited = new Map<string, Position>();
  for (const row of before.book.book?.toReversed() ?? []) {
    edited.set(keyOf(row), row);
    if (written.has(row.underlying ?? ""))
      edited.set(keyOf({ ...row, underlying: written.get(row.underlying ?? "") }), row);
  }
  const kept = new Set<string>();
  const rows = (arrived.book.book ?? []).map((row) => {
    const [old, asRead] = [edited.get(keyOf(row)), own(terms, keyOf(row))];
    const fields = (asRead ? lasting : ties).filter(
      (field) => old?.[field] !== undefined && !same(old[field], asRead?.[field]) && same(row[field], asRead?.[field]),
    );
    const underlying = own(mapped, row.underlying);
    if (underlying) kept.add(`${row.underlying} as ${underlying}`);
    for (const field of fields) kept.add(`the ${termNames[field]} of ${row.underlying ?? row.name ?? row.type}`);
    return { ...row, ...(old && pick(old, ...fields)), ...(underlying && { underlying }) };
  });
  const isSameBook = arrived.book.book?.some((row) => row.underlying && edited.has(keyOf(row)));
  return {
    book: {
      ...(isSameBook ? withSettings(before.book, arrived.book) : withQuoting(before.book, arrived.book)),
      book: rows,
    },
    reading: arrived.reading && { ...arrived.reading, mapped, terms: termsOf(arrived.book.book ?? []) },
    kept: [...kept],
  };
}

const termNames: Record<(typeof lasting)[number], string> = {
  proxy: "proxy",
  volSeries: "volatility series",
  volDays: "volatility series",
  spreadSeries: "spread series",
  currency: "currency",
  multiplier: "multiplier",
  yield: "dividend yield",
  style: "style",
  coupon: "coupon",
  frequency: "coupon",
  tags: "tags",
};

/** How the data is read outlasts any positions. */
const withQuoting = (old: Book, now: Book): Book => ({ ...pick(old, "baseCurrency", "fx", "yieldCurves"), ...now });

/** The same book keeps its settings too, but for the valuation date and the spots, which were that day's. */
function withSettings(old: Book, now: Book): Book {
  const [stated, base = stated] = [now.baseCurrency, old.baseCurrency];
  const rates = stated && base && now.fxRates ? rebased(now.fxRates, stated, base, old.fxRates?.[stated]) : undefined;
  const fxRates = { ...old.fxRates, ...rates };
  const hasPortfolio = old.portfolio === "*" || now.book?.some((row) => row.portfolio?.trim() === old.portfolio);
  // A row with no currency is in the base, so it must not follow the base to another.
  const canRebase = stated === undefined || now.book?.every((row) => row.currency);
  if (!canRebase && base !== stated) return withQuoting(old, now);
  return {
    ...pick(old, "fx", "yieldCurves", "rate", "assumeVol", "unmodelled"),
    ...(hasPortfolio && pick(old, "portfolio")),
    ...now,
    ...(base && { baseCurrency: base }),
    fxRates: Object.keys(fxRates).length > 0 ? fxRates : undefined,
  };
}
