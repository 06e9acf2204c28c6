import type { HeadlineResult } from "tailgauge";
import { type Subject, useApp, useBacktest, useRun, useWindow } from "../../kit";
import { pick } from "../../state/settings";
import { type Figures, figuresOfBook, type Pair, pairsOf } from "./figures";

/** The engine's headline, with the rows that it comes from. */
export type Answer = HeadlineResult & Pair;

/**
 * The last step of the engine's answer, taken on figures and a backtest that the page keeps, so that a new amount
 * or level does not run the backtest again.
 */
export function useAnswer(subject: Subject, figures: Figures | undefined, horizon?: number) {
  const settings = useApp().settings.value;
  const backtest = useBacktest(subject);
  const pairs = pairsOf(figures?.rows ?? [], settings);
  const atLevel = ({ confidence }: { confidence: number }) => confidence === settings.confidence;
  const run = useRun(
    "chooseHeadline",
    figures &&
      pairs.length > 0 && {
        ...pick(settings, "confidence", "esConfidence", "model"),
        ...pick(figures, "unit", "losesOn", "step"),
        horizon,
        assumedVol: figures.warnings.some(({ code }) => code === "assumed-vol"),
        book: subject === "book",
        currency: figures.baseCurrency,
        coverage: figures.coverage,
        leftOut:
          figures.unmodelled &&
          new Set(figures.unmodelled.flatMap(({ positions }) => positions.map(({ line }) => line))).size,
        rows: figures.rows.map(({ contributions: _, standAlone: __, term: ___, ...row }) => row),
        records: backtest.run.fresh?.rows.filter(atLevel),
        recommended: backtest.run.fresh?.recommended ?? undefined,
      },
  );
  const pair = pairs.find(({ model }) => model === run.result?.model);
  const answer: Answer | undefined = run.result && pair && { ...run.result, ...pair };
  return { answer, pairs, backtest, run };
}

/** The headline as the Risk view has it, for a view that shows it beside figures of its own. */
export function useHeadline(subject: Subject, held = true) {
  const app = useApp();
  const window = useWindow(subject);
  const book = useRun(
    "bookRisk",
    held && subject === "book" && window && { ...app.bookRequest(), ...window, breakdown: false },
  );
  const risk = useRun("risk", held && subject !== "book" && window && { ...app.riskRequest(subject), ...window });
  const figures: Figures | undefined = subject === "book" ? book.result && figuresOfBook(book.result) : risk.result;
  const { request, error } = subject === "book" ? book : risk;
  return { answer: useAnswer(subject, figures, request?.horizon).answer, figures, book: book.result, error };
}
