import type { Position } from "tailgauge";
import { rebased } from "../../../sdk/rates";
import { Checkbox, DateField, EditableGrid, Field, Fold, format, NumberField, SelectField, useApp } from "../../kit";
import { isOption, underlyingsOf } from "../../state/workspace";
import { Spots } from "../options/spots";
import { useBook, useSeriesNames } from "../options/use-book";

export const portfoliosOf = (positions: readonly Position[]) => [
  ...new Set(positions.map(({ portfolio }) => portfolio?.trim() || "(unnamed)")),
];

/** What the positions are valued against. */
export function Market({ positions }: { positions: readonly Position[] }) {
  const [book, update] = useBook();
  const lastDate = useApp().table.value?.dates?.at(-1);
  const portfolios = portfoliosOf(positions);
  const choices = [{ value: "", label: "Choose…" }, ...portfolios, { value: "*", label: "All together" }];
  const setBase = (baseCurrency?: string) => {
    const { fxRates, baseCurrency: before } = book;
    update({
      baseCurrency,
      fxRates: fxRates && before ? recordOf(Object.entries(rebased(fxRates, before, baseCurrency ?? ""))) : fxRates,
    });
  };
  const isPlain =
    !positions.some(({ currency, type }) => currency || type === "bond") &&
    !book.fx &&
    !book.fxRates &&
    !book.yieldCurves;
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
        <Field label="Base currency" hint="The currency of the figures, and of every position that names none.">
          {(id) => (
            <input
              class="input"
              autocomplete="off"
              aria-labelledby={id}
              placeholder="Such as USD"
              value={book.baseCurrency ?? ""}
              onChange={({ currentTarget }) => setBase(currentTarget.value.trim().toUpperCase() || undefined)}
            />
          )}
        </Field>
        <DateField
          label="Valuation date"
          hint="The day on which the positions were priced."
          note={!book.asOf && `Last date of the history${lastDate ? ` (the data ends ${format.date(lastDate)})` : ""}`}
          value={book.asOf}
          onChange={(asOf) => update({ asOf })}
        />
        {positions.some(isOption) && (
          <NumberField
            label="Interest rate"
            hint="The yearly rate that options are priced at, continuously compounded."
            percent
            placeholder="0"
            min={-0.99}
            max={0.99}
            value={book.rate}
            onChange={(rate) => update({ rate })}
          />
        )}
      </div>
      {positions.some((row) => isOption(row) && !row.volSeries) && (
        <Checkbox checked={book.assumeVol !== false} onChange={(on) => update({ assumeVol: on ? undefined : false })}>
          Assume volatility risk for options with no series
        </Checkbox>
      )}
      {!isPlain && (
        <Fold title="Exchange rates and yield curves">
          <Mappings />
        </Fold>
      )}
      <Spots underlyings={underlyingsOf(book)} />
    </>
  );
}

/** Undefined for no entries, which is how a request leaves the choice to the engine. */
const recordOf = <Value,>(entries: (readonly [string, Value])[]) =>
  entries.length > 0 ? Object.fromEntries(entries) : undefined;

function Mappings() {
  const [{ fx = {}, fxRates = {}, yieldCurves = {}, baseCurrency = "USD" }, update] = useBook();
  const names = useSeriesNames();
  const series = { key: "series", title: "Series", type: "choice", options: names } as const;
  const currency = { key: "currency", title: "Currency", type: "text" } as const;
  const unused = (taken: string[], among = names) => among.find((name) => !taken.includes(name)) ?? "";
  const tenors = Object.entries(yieldCurves).flatMap(([currency, curve]) =>
    Object.entries(curve).map(([series, years]) => ({ currency, series, years })),
  );
  return (
    <>
      <EditableGrid
        title="Exchange rates"
        note="Series with names such as EURUSD=X or usd_per_eur need no row. GBPUSD is dollars per pound."
        columns={[series, { key: "pair", title: "Pair", type: "text", placeholder: "GBPUSD" }]}
        rows={Object.entries(fx).map(([series, pair]) => ({ series, pair }))}
        blank={() => ({ series: unused(Object.keys(fx)), pair: "" })}
        onChange={(rows) => update({ fx: recordOf(rows.map((row) => [row.series, row.pair ?? ""])) })}
      />
      <EditableGrid
        title="Fixed rates"
        note="For a currency with no history, which then carries no risk."
        columns={[currency, { key: "rate", title: `${baseCurrency} per unit`, type: "number" }]}
        rows={Object.entries(fxRates).map(([currency, rate]) => ({ currency, rate: rate || undefined }))}
        blank={() => ({ currency: "", rate: undefined })}
        onChange={(rows) => update({ fxRates: recordOf(rows.map((row) => [row.currency ?? "", row.rate ?? 0])) })}
      />
      <EditableGrid
        title="Yield curves"
        note="With no rows, series with names such as DGS10, y10 or 10 Yr are the curve."
        columns={[currency, series, { key: "years", title: "Years", type: "number" }]}
        rows={tenors.map((row) => ({ ...row, years: row.years || undefined }))}
        blank={() => ({
          currency: tenors.at(-1)?.currency ?? baseCurrency,
          series: unused(tenors.map((row) => row.series)),
          years: undefined,
        })}
        onChange={(rows) => {
          const curve = (code: string) =>
            Object.fromEntries(rows.filter((row) => row.currency === code).map((row) => [row.series, row.years ?? 0]));
          update({ yieldCurves: recordOf(rows.map((row) => [row.currency ?? "", curve(row.currency)])) });
        }}
      />
    </>
  );
}
