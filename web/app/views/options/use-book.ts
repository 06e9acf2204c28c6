import { hasBook, useApp } from "../../kit";
import type { App } from "../../state/app";
import type { Book } from "../../state/workspace";

/** The workspace's book, and a way to change some of its fields. A book that is being edited is the other views' subject. */
export function useBook(): [Book, (patch: Book) => void] {
  const app = useApp();
  const update = (patch: Book) => {
    app.book.value = { ...app.book.peek(), ...patch };
    if (hasBook(app.book.peek())) app.subject.value = "book";
    else if (app.subject.peek() === "book") app.subject.value = "series";
  };
  return [app.book.value, update];
}

/** Notes that the user has chosen a series for a name that had none, so that the next file of positions gets it too. */
export function rememberMapping({ reading }: App, name: string, series: string) {
  const now = reading.peek();
  if (now) reading.value = { ...now, mapped: { ...now.mapped, [name]: series } };
}

export const useSeriesNames = () => useApp().table.value?.series.map(({ name }) => name) ?? [];

/** The choices of a series that may be left out. */
export const orNone = (names: readonly string[]) => [{ value: "", label: "None" }, ...names];
