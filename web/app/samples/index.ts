import type { App } from "../state/app";
import { emptyWorkspace, type ViewName, type Workspace } from "../state/workspace";
import { type Asset, simulatePrices } from "./simulate";

interface Sample {
  noun: string;
  title: string;
  summary: string;
  assets: Asset[];
  days: number;
  seed: number;
  value?: number;
  holds: Partial<Workspace>;
}

const option = { multiplier: 100, expiry: "2026-03-20" };

const index: Sample = {
  noun: "index",
  title: "An index",
  summary: "Thirteen years of daily closes, with 1,000,000 invested.",
  assets: [{ name: "Simulated index", price: 4820, drift: 0.07, beta: 1, own: 0 }],
  days: 3501,
  seed: 3,
  value: 1e6,
  holds: {},
};

const portfolio: Sample = {
  noun: "portfolio",
  title: "A portfolio",
  summary: "Five funds that fall together, and where the risk comes from.",
  assets: [
    { name: "Large caps", price: 412, drift: 0.07, beta: 1, own: 0.25 },
    { name: "Small caps", price: 188, drift: 0.08, beta: 1.15, own: 0.6 },
    { name: "Emerging markets", price: 96, drift: 0.05, beta: 0.9, own: 0.9 },
    { name: "Bonds", price: 104, drift: 0.02, beta: -0.08, own: 0.32 },
    { name: "Gold", price: 231, drift: 0.05, beta: 0.05, own: 0.9 },
  ],
  days: 2601,
  seed: 11,
  value: 1e7,
  holds: {
    view: "portfolio",
    subject: "portfolio",
    portfolio: { weights: { "Large caps": 0.35, "Small caps": 0.15, "Emerging markets": 0.1, Bonds: 0.3, Gold: 0.1 } },
  },
};

const book: Sample = {
  noun: "option book",
  title: "An option book",
  summary: "Stocks, covered calls and short puts on three names.",
  assets: [
    { name: "Alder", price: 150, drift: 0.08, beta: 1.1, own: 1 },
    { name: "Birch", price: 80, drift: 0.05, beta: 0.8, own: 0.9 },
    { name: "Cedar", price: 220, drift: 0.1, beta: 1.3, own: 1.4 },
  ],
  days: 2001,
  seed: 2,
  holds: {
    view: "options",
    subject: "book",
    book: {
      rate: 0.03,
      book: [
        { underlying: "Alder", type: "stock", quantity: 2000 },
        { underlying: "Alder", type: "call", quantity: -20, strike: 160, vol: 0.24, ...option },
        { underlying: "Birch", type: "put", quantity: -80, strike: 76, vol: 0.22, ...option },
        { underlying: "Cedar", type: "put", quantity: -40, strike: 210, vol: 0.33, ...option, expiry: "2026-01-16" },
        { underlying: "Cedar", type: "call", quantity: -25, strike: 230, vol: 0.3, ...option, expiry: "2026-01-16" },
        { underlying: "Cedar", type: "put", quantity: 15, strike: 190, vol: 0.36, ...option },
      ],
    },
  },
};

const [shares, fixedIncome, overlay] = ["Shares", "Fixed income", "Overlay"].map((sleeve) => ({ tags: { sleeve } }));

const holdings: Sample = {
  noun: "list of positions",
  title: "Three currencies",
  summary: "Shares, bonds, cash, a future and a put, in dollars, euros and yen.",
  assets: [
    { name: "Alder", price: 150, drift: 0.08, beta: 1.1, own: 1 },
    { name: "Birke", price: 64, drift: 0.05, beta: 0.8, own: 0.9 },
    { name: "Kaede", price: 3150, drift: 0.06, beta: 0.6, own: 1.2 },
    { name: "Index", price: 4820, drift: 0.07, beta: 1, own: 0.1 },
    { name: "EURUSD", price: 1.12, drift: 0, beta: 0.08, own: 0.45 },
    { name: "USDJPY", price: 148, drift: 0, beta: 0.15, own: 0.55 },
    { name: "y2", price: 3.6, drift: 0, beta: 0.6, own: 1 },
    { name: "y10", price: 4.1, drift: 0, beta: 0.5, own: 1 },
  ],
  days: 2001,
  seed: 8,
  holds: {
    view: "portfolio",
    subject: "book",
    book: {
      baseCurrency: "USD",
      rate: 0.035,
      book: [
        { underlying: "Alder", type: "stock", quantity: 3000, ...shares },
        { underlying: "Birke", type: "stock", quantity: 4000, currency: "EUR", ...shares },
        { underlying: "Kaede", type: "stock", quantity: 9000, currency: "JPY", ...shares },
        { type: "bond", quantity: 600_000, coupon: 0.04, expiry: "2033-11-15", ...fixedIncome },
        { type: "bond", quantity: 300_000, coupon: 0.035, expiry: "2028-09-30", ...fixedIncome },
        { type: "cash", quantity: 80_000, currency: "EUR", ...fixedIncome },
        { underlying: "Index", type: "future", quantity: -4, multiplier: 5, ...overlay },
        {
          underlying: "Alder",
          type: "put",
          quantity: 10,
          strike: 140,
          vol: 0.26,
          style: "american",
          ...option,
          ...overlay,
        },
      ],
    },
  },
};

export const samples = { index, portfolio, holdings, book };

export type SampleName = keyof typeof samples;

/** Opens a sample through the same reader as any file, in its own view unless another is given. */
export function openSample(app: App, name: SampleName, view?: ViewName): Promise<void> {
  const { assets, days, seed, value, holds } = samples[name];
  const source = { name: `simulated-${name}.csv`, content: simulatePrices(assets, days, seed) };
  return app.files.open([source], (next) => ({
    ...next,
    subject: "series",
    book: emptyWorkspace.book,
    reading: undefined,
    ...holds,
    view: view ?? holds.view ?? next.view,
    loaded: next.loaded && { ...next.loaded, simulated: true },
    settings: { ...next.settings, value },
  }));
}
