import { useViewData } from "../../kit";
import type { Book } from "../../state/workspace";
import { useBook, useSeriesNames } from "./use-book";

export const forms = [
  { value: "book", label: "Positions" },
  { value: "greeks", label: "Own Greeks" },
  { value: "dailyGreeks", label: "Daily Greeks" },
] as const;

type Form = (typeof forms)[number]["value"];

function firstEntry(form: Form, names: readonly string[]): Book {
  const named = (pattern: RegExp) => names.find((name) => pattern.test(name));
  const [delta = "", gamma = "", theta, outcome] = [/delta/i, /gamma/i, /theta/i, /p[n&]l|profit/i].map(named);
  const name = names.find((each) => ![delta, gamma, theta, outcome].includes(each)) ?? "";
  if (form === "book") return { book: [{ underlying: name, type: "stock", quantity: 100 }] };
  return form === "greeks"
    ? { greeks: { factors: [name], delta: [1] } }
    : { dailyGreeks: { factors: [name], delta: [delta], gamma: [[gamma]], theta, outcome } };
}

/** The form that the book is given in. Turning to another sets this one aside, and turning back restores it. */
export function useForm() {
  const names = useSeriesNames();
  const [book, update] = useBook();
  const [{ aside }, keep] = useViewData<{ aside: Partial<Record<Form, Book>> }>("options", { aside: {} });
  const form = forms.find(({ value }) => book[value])?.value;
  const turnTo = (next: Form, first = firstEntry(next, names)) => {
    if (form) keep({ aside: { ...aside, [form]: book } });
    const cleared = Object.fromEntries(Object.keys(book).map((field) => [field, undefined]));
    update({ ...cleared, ...((form && aside[next]) || first) });
  };

  return { form, turnTo };
}
