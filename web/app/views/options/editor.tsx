import type { Position } from "tailgauge";
import {
  Button,
  Checkbox,
  DateField,
  EditableGrid,
  Empty,
  FileButton,
  format,
  type GridColumn,
  NumberField,
  SampleButton,
  Segments,
  SelectField,
  useApp,
  useViewData,
} from "../../kit";
import type { Book } from "../../state/workspace";
import { DailyGreeksEditor, GreeksEditor } from "./greeks-editor";
import { Spots } from "./spots";
import { orNone, useBook, useSeriesNames } from "./use-book";

const forms = [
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

/** The book in whichever form it is given. Turning to another form sets this one aside, and turning back restores it. */
export function BookEditor() {
  const app = useApp();
  const names = useSeriesNames();
  const [book, update] = useBook();
  const [{ aside }, keep] = useViewData<{ aside: Partial<Record<Form, Book>> }>("options", { aside: {} });
  const form = forms.find(({ value }) => book[value])?.value;
  const turnTo = (next: Form) => {
    if (form) keep({ aside: { ...aside, [form]: book } });
    const cleared = Object.fromEntries(Object.keys(book).map((field) => [field, undefined]));
    update({ ...cleared, ...((form && aside[next]) || firstEntry(next, names)) });
  };

  if (!form) {
    return (
      <Empty
        title="Add a book"
        text="Open or paste a table of stocks and European options with the columns underlying, type, quantity, strike, expiry, and vol or price. Each underlying needs its price history."
      >
        <FileButton kind="primary" onFiles={app.files.add}>
          Open positions
        </FileButton>
        {names.length > 0 && <Button onClick={() => turnTo("book")}>Type positions</Button>}
        {names.length > 0 && <Button onClick={() => turnTo("greeks")}>Enter Greeks</Button>}
        {names.length > 1 && <Button onClick={() => turnTo("dailyGreeks")}>Use daily Greeks</Button>}
        <SampleButton name="book" />
      </Empty>
    );
  }
  const actions = <Segments label="Form of the book" value={form} options={forms} onChange={turnTo} />;
  if (book.greeks) return <GreeksEditor greeks={book.greeks} actions={actions} />;
  if (book.dailyGreeks) return <DailyGreeksEditor daily={book.dailyGreeks} actions={actions} />;
  const positions = book.book ?? [];
  return (
    <EditableGrid
      title="Book"
      actions={actions}
      columns={positionColumns(names, positions)}
      rows={positions}
      onChange={(rows) => update({ book: rows, portfolio: stillThere(book.portfolio, rows) })}
      blank={() => {
        const { underlying = names[0] ?? "", portfolio } = positions.at(-1) ?? {};
        const chosen = book.portfolio === "*" ? undefined : book.portfolio;
        return { portfolio: chosen ?? portfolio, underlying, type: "stock", quantity: 0 };
      }}
      onPasteTable={(content) => app.files.add([{ name: "pasted-book.txt", content }])}
      pageSize={8}
    >
      <Market positions={positions} />
    </EditableGrid>
  );
}

const portfoliosOf = (positions: readonly Position[]) => [
  ...new Set(positions.map(({ portfolio }) => portfolio?.trim() || "(unnamed)")),
];

const stillThere = (portfolio: string | undefined, positions: readonly Position[]) =>
  portfolio && ["*", ...portfoliosOf(positions)].includes(portfolio) ? portfolio : undefined;

function positionColumns(names: readonly string[], positions: readonly Position[]): GridColumn<Position>[] {
  const applies = ({ type }: Position) => type !== "stock";
  const columns: GridColumn<Position>[] = [
    { key: "underlying", title: "Underlying", type: "choice", options: names },
    { key: "type", title: "Type", type: "choice", options: ["stock", "call", "put"] },
    { key: "quantity", title: "Quantity", type: "number", hint: "The number held; below zero for a short." },
    { key: "strike", title: "Strike", type: "number", applies },
    { key: "expiry", title: "Expiry", type: "date", applies },
    { key: "vol", title: "Vol", type: "percent", applies, hint: "Yearly volatility. If empty, the price implies it." },
    { key: "price", title: "Price", type: "number", hint: "The market price of one unit. A stock's sets the spot." },
    { key: "multiplier", title: "Multiplier", type: "number", placeholder: "1", hint: "Units in one contract." },
    { key: "yield", title: "Yield", type: "percent", placeholder: "0", applies, hint: "The yearly dividend yield." },
    {
      key: "volSeries",
      title: "Vol series",
      type: "choice",
      options: orNone(names),
      applies,
      hint: "A series in points, such as the VIX, whose changes move this option's volatility.",
    },
    ...(positions.some(({ volSeries }) => volSeries)
      ? [
          {
            key: "volDays",
            title: "Vol days",
            type: "number",
            applies: ({ volSeries }: Position) => Boolean(volSeries),
            hint: "The tenor of that series, 30 for the VIX. Its moves are then scaled to this option's.",
          } as const,
        ]
      : []),
  ];
  const grouped = positions.some(({ portfolio }) => portfolio);
  return grouped ? [{ key: "portfolio", title: "Portfolio", type: "text" }, ...columns] : columns;
}

const mostStandIns = 4;

function Market({ positions }: { positions: readonly Position[] }) {
  const [book, update] = useBook();
  const names = useSeriesNames();
  const lastDate = useApp().table.value?.dates?.at(-1);
  const underlyings = [...new Set(positions.map(({ underlying }) => underlying))];
  const lacking = underlyings.filter((name) => !names.includes(name)).slice(0, mostStandIns);
  const rename = (from: string, underlying: string) =>
    update({ book: positions.map((row) => (row.underlying === from ? { ...row, underlying } : row)) });
  const portfolios = portfoliosOf(positions);
  const choices = [{ value: "", label: "Choose…" }, ...portfolios, { value: "*", label: "All together" }];
  return (
    <>
      <div class="fields">
        {portfolios.length > 1 && (
          <SelectField
            label="Portfolio"
            value={book.portfolio ?? ""}
            options={choices}
            onChange={(portfolio) => update({ portfolio: portfolio || undefined })}
          />
        )}
        {lacking.map((name) => (
          <SelectField
            key={name}
            label={`History for ${name}`}
            hint="No series has this name. If one is the same asset under another name, choose it."
            value=""
            options={[{ value: "", label: "Choose…" }, ...names]}
            onChange={(series) => rename(name, series)}
          />
        ))}
        <DateField
          label="Valuation date"
          hint="The day on which the book was priced."
          note={!book.asOf && `Last date of the history${lastDate ? ` (the data ends ${format.date(lastDate)})` : ""}`}
          value={book.asOf}
          onChange={(asOf) => update({ asOf })}
        />
        <NumberField
          label="Interest rate"
          hint="The yearly rate, continuously compounded."
          percent
          placeholder="0"
          min={-0.99}
          max={0.99}
          value={book.rate}
          onChange={(rate) => update({ rate })}
        />
      </div>
      {positions.some((row) => row.type !== "stock" && !row.volSeries) && (
        <Checkbox checked={book.assumeVol !== false} onChange={(on) => update({ assumeVol: on ? undefined : false })}>
          Assume volatility risk for options with no series
        </Checkbox>
      )}
      <Spots underlyings={underlyings} />
    </>
  );
}
