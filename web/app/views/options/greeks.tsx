import type { BookFactor, ImpliedRate, PricedPosition } from "tailgauge";
import { Button, type Column, format, Table, useApp } from "../../kit";

import { moneyFor, type ResultProps, useFigures } from "./shown";
import { useBook } from "./use-book";

const hints = {
  delta: "The profit for a rise of 1 in the underlying.",
  gamma: "The change in delta for a rise of 1 in the underlying.",
  vega: "The profit for a rise of one point (1% a year) in volatility.",
  theta: "The profit in a year from time alone, at today's pace.",
};

/** The headline model's split of the ES, as a column for rows that know their place in it. */
function useContribution<Row extends { place: number }>({ result }: ResultProps) {
  const { headline, esConfidence } = useFigures(result);
  const hue = useApp().models.value.hue(headline?.model ?? "");
  const parts = headline?.atEs?.contributions ?? [];
  const column: Column<Row> = {
    title: `Part of ES ${format.level(esConfidence)}`,
    term: "contribution",
    value: ({ place }) => parts[place],
    format: moneyFor(parts),
    bar: () => hue ?? "accent",
  };
  return { column, note: `The parts add up to the ES of ${headline?.label}; one below zero is a hedge.` };
}

export function Positions({ result }: ResultProps) {
  type Row = PricedPosition & { place: number };
  const contribution = useContribution<Row>({ result });
  const rows = result.positions?.map((position, place) => ({ ...position, place }));
  if (!rows) return null;
  const amount = (title: string, key: "value" | keyof typeof hints, hint?: string): Column<Row> => ({
    title,
    hint,
    value: (row) => row[key],
    format: moneyFor(rows.map((row) => row[key])),
  });
  const columns: Column<Row>[] = [
    {
      title: "Position",
      value: ({ label, multiplier }) => ((multiplier ?? 1) === 1 ? label : `${label} ×${multiplier}`),
    },
    contribution.column,
    { title: "Price", hint: "The model price of one unit.", value: (row) => row.modelPrice, format: format.money },
    {
      title: "Vol",
      hint: "The volatility used: the one given, or else the one that the price implies.",
      value: (row) => row.vol,
      format: format.percentTo(1),
    },
    amount("Value", "value"),
    amount("Delta", "delta", hints.delta),
    amount("Gamma", "gamma", hints.gamma),
    amount("Vega", "vega", hints.vega),
    amount("Theta, a year", "theta", hints.theta),
  ];
  return <Table title="Greeks and risk by position" note={contribution.note} columns={columns} rows={rows} sortable />;
}

export function Factors({ result }: ResultProps) {
  type Row = Partial<BookFactor> & { place: number };
  const contribution = useContribution<Row>({ result });
  const byFactor = !result.positions;
  const rows: Row[] = result.factors.map((factor, place) => ({ ...factor, place }));
  if (byFactor && result.greeks.theta) rows.push({ name: "Time", place: rows.length });
  const columns: Column<Row>[] = [
    { title: "Factor", value: ({ name, volatility }) => (volatility ? `${name} (volatility)` : name) },
    ...(byFactor ? [contribution.column] : []),
    { title: "Spot", hint: "The level at which the book is valued.", value: (row) => row.spot, format: level },
    { title: "Last", hint: "The last level in the history.", value: (row) => row.last, format: level },
    { title: "Delta", hint: hints.delta, value: (row) => row.delta, format: moneyFor(result.greeks.delta) },
    { title: "Gamma", hint: hints.gamma, value: (row) => row.gamma, format: moneyFor(rows.map((row) => row.gamma)) },
    { title: "Deviation", hint: `The standard deviation of one ${result.step}'s move.`, value: (row) => row.deviation },
    {
      title: "Mean slope",
      hint: "What Delta-Gamma-Q uses in place of the deviation. It is hardly ever larger, however fat the tails.",
      value: (row) => row.slope,
    },
    {
      title: "Excess kurtosis",
      hint: "The weight of the tails: 0 for a normal law. Above 1, the normal methods and Delta-Gamma-Q are in doubt.",
      value: (row) => row.excessKurtosis,
      format: format.fixed(1),
    },
  ];
  return <Table title="Factors" note={byFactor && contribution.note} columns={columns} rows={rows} sortable />;
}

const level = (x: number) => (Math.abs(x) < 10 ? format.significant(5) : format.fixed(2))(x);

export function ImpliedRates({ result }: ResultProps) {
  const [, update] = useBook();
  if (!result.impliedRates) return null;
  const columns: Column<ImpliedRate>[] = [
    { title: "Underlying", value: (pair) => pair.underlying },
    { title: "Strike", value: (pair) => pair.strike, format: format.brief },
    { title: "Expiry", value: (pair) => pair.expiry },
    { title: "Rate", value: (pair) => pair.rate, format: format.percentTo(3) },
    {
      title: "",
      value: () => undefined,
      render: ({ rate }) => <Button onClick={() => update({ rate: Number(rate.toFixed(5)) })}>Use this rate</Button>,
    },
  ];
  return (
    <Table
      title="Implied rates"
      note="For each call and put with prices and vols, the rate at which the two come closest to their prices."
      columns={columns}
      rows={result.impliedRates}
    />
  );
}
