import type { Position } from "tailgauge";
import { format, type GridColumn, type Run } from "../../kit";
import { isOption } from "../../state/workspace";
import { moneyFor } from "../options/shown";
import { orNone } from "../options/use-book";

/** The run that prices a list, and the model whose ES is split between its rows. */
export interface Priced {
  run: Run<"bookRisk">;
  model?: string;
}

type Column = GridColumn<Position>;

const is =
  (...types: string[]) =>
  ({ type }: Position) =>
    types.includes(type);
const hasSeries = (row: Position) => !is("cash", "bond")(row);

const types = ["stock", "cash", "bond", "future", "call", "put", { value: "dv01", label: "DV01" }];

/** Terms that the new type lacks must not linger unseen. */
function withType(row: Position, type: string): Position {
  const { portfolio, name, quantity, currency, tags, underlying, proxy } = row;
  if (isOption(row) && isOption({ ...row, type })) return { ...row, type };
  return { portfolio, name, type, quantity, currency, tags, ...(hasSeries({ ...row, type }) && { underlying, proxy }) };
}

function mainColumns(names: readonly string[], base?: string): Column[] {
  return [
    { key: "underlying", title: "Underlying", type: "choice", options: names, applies: hasSeries },
    {
      key: "type",
      title: "Type",
      type: "choice",
      options: types,
      get: (row) => row.type,
      set: (row, type) => withType(row, String(type)),
    },
    {
      key: "quantity",
      title: "Quantity",
      wide: true,
      type: "number",
      hint: "The number held; below zero for a short. For cash the amount, for a bond its face, and for a DV01 the money lost per basis point of rise.",
    },
    {
      key: "currency",
      title: "Currency",
      type: "text",
      placeholder: base,
      hint: "The currency of its prices, such as EUR, or GBp for pence. Left empty, it is the base currency.",
    },
  ];
}

function termColumns(names: readonly string[]): Column[] {
  return [
    { key: "strike", title: "Strike", type: "number", applies: isOption },
    {
      key: "expiry",
      title: "Expiry",
      type: "date",
      applies: is("call", "put", "bond"),
      hint: "An option’s last day, or a bond’s maturity.",
    },
    { key: "coupon", title: "Coupon", type: "percent", placeholder: "0", applies: is("bond") },
    {
      key: "vol",
      title: "Vol",
      type: "percent",
      applies: isOption,
      hint: "Yearly volatility. If empty, the price implies it.",
    },
    {
      key: "price",
      title: "Price",
      type: "number",
      applies: (row) => !is("cash", "dv01")(row),
      hint: "The market price of one unit. A stock’s sets the spot, and a bond’s is clean and per 100.",
    },
    {
      key: "multiplier",
      title: "Multiplier",
      type: "number",
      applies: (row) => is("future", "call", "put")(row) || (row.multiplier ?? 1) !== 1,
      hint: "Units in one contract. A future needs it, and an option takes 1 without it.",
    },
    {
      key: "style",
      title: "Style",
      type: "choice",
      options: [
        { value: "", label: "European" },
        { value: "american", label: "American" },
      ],
      applies: isOption,
      get: ({ style }) => (style === "european" ? "" : style),
      set: (row, style) => ({ ...row, style: style as string }),
    },
    {
      key: "yield",
      title: "Yield",
      type: "percent",
      placeholder: "0",
      applies: isOption,
      hint: "The yearly dividend yield.",
    },
    {
      key: "volSeries",
      title: "Vol series",
      type: "choice",
      options: orNone(names),
      applies: isOption,
      hint: "A series in points, such as the VIX, whose changes move this option’s volatility.",
    },
    {
      key: "volDays",
      title: "Vol days",
      type: "number",
      applies: ({ volSeries }) => Boolean(volSeries),
      hint: "The tenor of that series, 30 for the VIX. Its moves are then scaled to this option’s.",
    },
    { key: "frequency", title: "Coupons a year", type: "number", placeholder: "2", applies: is("bond") },
    {
      key: "spreadSeries",
      title: "Spread series",
      type: "choice",
      options: orNone(names),
      applies: is("bond"),
      hint: "A credit spread in percent, whose changes move this bond’s yield beside the curve’s.",
    },
    {
      key: "proxy",
      title: "Proxy",
      type: "choice",
      options: orNone(names),
      applies: hasSeries,
      hint: "The series that stands in before its history begins. Left empty, it is the most correlated one.",
    },
  ];
}

const tagColumn = (tag: string): Column => ({
  key: `tag ${tag}`,
  title: tag,
  type: "text",
  get: ({ tags = {} }) => (Object.hasOwn(tags, tag) ? tags[tag] : undefined),
  set: (row, value) => ({ ...row, tags: { ...row.tags, [tag]: String(value ?? "") } }),
});

export const tagsOf = (rows: readonly Position[]) => [...new Set(rows.flatMap(({ tags }) => Object.keys(tags ?? {})))];

/** What the engine made of each row. While it reprices, the rows that have not changed keep their figures. */
export function resultColumns({ run: { result, request }, model }: Priced, esConfidence: number): Column[] {
  const places = new Map(result?.positions?.map(({ line }, place) => [request?.book?.[line - 1], place]));
  const priced = (row: Position) => result?.positions?.[places.get(row) ?? -1];
  const { es, contributions } =
    result?.rows.find((row) => row.model === (model ?? result.lead) && row.confidence === esConfidence) ?? {};
  return [
    {
      key: "value",
      title: `Value${result?.baseCurrency ? `, ${result.baseCurrency}` : ""}`,
      type: "label",
      get: (row) => priced(row)?.value,
      format: moneyFor(result?.positions?.map(({ value }) => value) ?? []),
    },
    {
      key: "share",
      title: "Share of ES",
      term: "contribution",
      type: "label",
      get: (row) => (es && priced(row) ? (contributions?.[places.get(row) ?? -1] ?? Number.NaN) / es : undefined),
      format: format.percentTo(1),
    },
    {
      key: "series",
      title: "Moves with",
      hint: "The series that the position is mapped to.",
      type: "label",
      get(row) {
        const { series, proxy, beta } = priced(row) ?? {};
        return beta === undefined ? series : `${series} (proxy: ${format.fixed(2)(beta)} × ${proxy})`;
      },
    },
  ];
}

const rare = ["name", "portfolio", "yield", "volSeries", "frequency", "spreadSeries", "proxy"];

interface Layout {
  names: readonly string[];
  rows: readonly Position[];
  base?: string;
  results?: Column[];
  /** Shows the rarer columns though they are empty. */
  more?: boolean;
  /** Keeps the terms of options in sight. */
  forOptions?: boolean;
}

/** A column is shown where it applies to some row, and a rare one only once it is filled in. */
export function positionColumns({ names, rows, base, results = [], more, forOptions }: Layout): Column[] {
  const filled = (key: string) =>
    rows.some((row) => row[key as keyof Position] !== undefined && (key !== "frequency" || row.frequency !== 2));
  const option: Position = { type: "put", quantity: 0 };
  const wanted = ({ key, applies }: Column) =>
    (forOptions && applies?.(option) && key !== "proxy") ||
    ((!applies || rows.some(applies)) &&
      (more || filled(key) || !(rare.includes(key) || (forOptions && key === "currency"))));
  const first: Column[] = [
    { key: "portfolio", title: "Portfolio", type: "text" },
    { key: "name", title: "Name", type: "text" },
  ];
  const [main, terms] = [[...first, ...mainColumns(names, base)].filter(wanted), termColumns(names).filter(wanted)];
  return [...main, ...(forOptions ? [...terms, ...results] : [...results, ...terms]), ...tagsOf(rows).map(tagColumn)];
}
