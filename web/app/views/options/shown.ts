import type { BookRiskResult, BookRow } from "tailgauge";
import { type Format, format, useApp } from "../../kit";
import { figuresOfBook } from "../risk/figures";
import { useAnswer } from "../risk/use-answer";

export interface ResultProps {
  result: BookRiskResult;
}

/** A model's row at the level of the VaR, and at that of the ES, which differs in Basel's pair. */
export interface Figures {
  model: string;
  label: string;
  atVar?: BookRow;
  atEs?: BookRow;
}

/** The figures at the levels in the settings. The headline is that of the Risk view. */
export function useFigures(result: BookRiskResult) {
  const settings = useApp().settings.value;
  const { confidence, esConfidence = confidence } = settings;
  const { answer } = useAnswer("book", figuresOfBook(result), result.horizon);
  const all = result.models.map(({ name, label }): Figures => {
    const at = (level: number) => result.rows.find((row) => row.model === name && row.confidence === level);
    return { model: name, label, atVar: at(confidence), atEs: at(esConfidence) };
  });
  const reference = all.find((figures) => figures.model === result.reference);
  const headline = all.find((figures) => figures.model === answer?.model);
  return { all, reference, headline, answer, confidence, esConfidence };
}

/** "1 day", "10 days". */
export const span = ({ horizon, step }: BookRiskResult) => format.plural(horizon, step);

export const signed =
  (plain: Format): Format =>
  (x) =>
    x > 0 && /[1-9]/.test(plain(x)) ? `+${plain(x)}` : plain(x);

/** One number of decimals for a set of amounts, enough for four digits of the largest. */
export function moneyFor(amounts: Iterable<number | null | undefined>): Format {
  let largest = 0;
  for (const amount of amounts) largest = Math.max(largest, Math.abs(amount ?? 0));
  if (largest >= 1000) return format.count;
  return largest >= 1 || largest < 1e-9 ? format.fixed(2) : format.fixed(3 - Math.floor(Math.log10(largest)));
}
