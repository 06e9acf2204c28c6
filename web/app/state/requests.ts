import { computed, type ReadonlySignal } from "@preact/signals";
import type { Split, Table, Warning } from "tailgauge";
import { isRate } from "../../sdk/rates";
import type { Signals } from "./app";
import type { Catalogue } from "./models";
import { pick, usualConfidences } from "./settings";
import { hasBook, type Subject, type Workspace } from "./workspace";

/** Splits name series, so they are kept with the Data view's choices, which stay out of the address. */
export function splitsOf(viewData: Workspace["viewData"]): Split[] | undefined {
  const { splits } = (viewData.data ?? {}) as { splits?: Split[] };
  return Array.isArray(splits) && splits.length > 0 ? splits : undefined;
}

/** The workspace as parts of engine requests, to spread into the request of any operation that takes them. */
export function createRequests(
  { settings, series, portfolio, book, viewData }: Signals,
  table: ReadonlySignal<Table | undefined>,
  models: ReadonlySignal<Catalogue>,
) {
  const splits = computed(() => splitsOf(viewData.value));

  /** False for a warning of the reader's about splits that have all been undone since. */
  function stillHolds({ fix }: Warning): boolean {
    const undone = ({ series, date }: Split) =>
      splits.value?.some((split) => split.series === series && split.date === date);
    return !(fix?.set.splits as Split[] | undefined)?.every(undone);
  }

  /** The whole history. For the window that the headline uses, see useWindow. */
  const history = () => ({
    data: table.value,
    splits: splits.value,
    ...pick(settings.value, "kind", "changes", "from", "to"),
  });

  /** What the values of a series or a portfolio are: prices, rates and so on. */
  function kindOf(subject: Subject): string | undefined {
    const name = subject === "series" ? series.value : Object.keys(portfolio.value.weights)[0];
    const kind = settings.value.kind ?? table.value?.series.find((column) => column.name === name)?.kind;
    return isRate(kind) ? "rates" : kind;
  }

  /** The setting that turns figures into money; none where they are money already. */
  function sizeOf(subject: Subject): "value" | "dv01" | undefined {
    const kind = kindOf(subject);
    const sized = subject === "portfolio" && ["money", "shares"].includes(portfolio.value.units ?? "");
    if (subject === "book" || sized || kind === "pnl" || kind === "losses") return undefined;
    return kind === "rates" ? "dv01" : "value";
  }

  /** A result's unit for format.inUnit. The points of a single rate are shown as basis points. */
  const unitOf = (subject: Subject, unit: string) =>
    unit === "points" && subject === "series" && kindOf(subject) === "rates" ? "rate" : unit;

  function holding(subject: "series" | "portfolio") {
    const size = sizeOf(subject);
    const held = subject === "series" ? { series: [series.value ?? ""] } : pick(portfolio.value, "weights", "units");
    return { ...held, ...(size && pick(settings.value, size)) };
  }

  function fitting(subject: "series" | "portfolio") {
    const all = settings.value;
    return {
      ...pick(all, "mean", "volatility", "order", "tailShare", "quantile"),
      ...(all.volatility === "ewma" && pick(all, "decay")),
      ...(subject === "portfolio" && pick(all, "correlation", "estimation", "marginal")),
    };
  }

  /** The usual levels are always computed, so that switching between them is instant. */
  function confidences(): number[] {
    const { confidence, esConfidence = confidence } = settings.value;
    return [...new Set([...usualConfidences, confidence, esConfidence])].sort((a, b) => a - b);
  }

  /** The chosen models that suit a subject, with the headline's; undefined for the engine's defaults. */
  function chosenModels(subject: Subject): string[] | undefined {
    const { model, models: names } = settings.value;
    const known = models.value.of(subject);
    const ticked = known.filter((info) => names?.includes(info.name));
    const compared = ticked.length > 0 ? ticked : known.filter((info) => info.default);
    const chosen = known.filter((info) => compared.includes(info) || info.name === model);
    const asDefault = known.every((info) => info.default === chosen.includes(info));
    return asDefault ? undefined : chosen.map((info) => info.name);
  }

  const forecasting = (subject: Subject) => ({
    confidences: confidences(),
    models: chosenModels(subject),
    ...pick(settings.value, "horizon", "paths", "seed"),
  });

  /** Whether the workspace holds enough to compute anything for a subject. */
  function ready(subject: Subject): boolean {
    if (!table.value) return false;
    if (subject === "book") return hasBook(book.value);
    return subject === "series" || Object.keys(portfolio.value.weights).length > 0;
  }

  /** All that risk takes for a series or a portfolio, on the whole history. */
  const riskRequest = (subject: "series" | "portfolio") => ({
    ...history(),
    ...(subject === "portfolio" && { backfill: true }),
    ...holding(subject),
    ...fitting(subject),
    ...forecasting(subject),
  });

  /** All that bookRisk takes, on the whole history. */
  const bookRequest = () => ({
    ...history(),
    backfill: true,
    ...book.value,
    ...pick(settings.value, "quantile"),
    ...forecasting("book"),
  });

  return {
    history,
    stillHolds,
    holding,
    fitting,
    forecasting,
    confidences,
    kindOf,
    sizeOf,
    unitOf,
    ready,
    riskRequest,
    bookRequest,
  };
}
