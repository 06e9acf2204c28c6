import type { ModelInfo, ModelsResult } from "tailgauge";
import type { Subject } from "./workspace";

export type Catalogue = ReturnType<typeof catalogueOf>;

/** The engine's models as the page presents them; empty until the engine has listed them. */
export function catalogueOf(result?: ModelsResult) {
  const { series = [], portfolio = [], book = [], laws = [] } = result ?? {};
  const leadFirst = (list: ModelInfo[]) => list.toSorted((a, b) => Number(b.lead ?? 0) - Number(a.lead ?? 0));
  const lists: Record<Subject, ModelInfo[]> = {
    series: leadFirst(series),
    portfolio: leadFirst([...series, ...portfolio]),
    book: leadFirst(book),
  };

  // Models that are shown together by default get the first hues. Those of a book never meet the others,
  // so they start again, apart from any that has the name of a series model.
  const usualFirst = lists.portfolio.toSorted((a, b) => Number(b.default) - Number(a.default));
  const hues = new Map(usualFirst.map(({ name }, hue) => [name, hue]));
  const taken = book.map(({ name }) => hues.get(name));
  let free = 0;
  for (const { name } of book.filter((info) => !hues.has(info.name))) {
    while (taken.includes(free)) free++;
    hues.set(name, free++);
  }

  const find = (name: string, subject: Subject = "portfolio") =>
    [...lists[subject], ...book].find((info) => info.name === name);
  return {
    loaded: result !== undefined,
    laws,
    /** The models that see only one series, or a portfolio's own returns. */
    single: series.filter(({ lead }) => !lead),
    of: (subject: Subject) => lists[subject],
    /** A series and a book both have a "historical" model, so say which is meant where it is a book's. */
    label: (name: string, subject?: Subject) => find(name, subject)?.label ?? name,
    summary: (name: string, subject?: Subject) => find(name, subject)?.summary,
    /** The model's place in the palette: its Colour. */
    hue: (name: string) => hues.get(name) ?? 0,
  };
}
