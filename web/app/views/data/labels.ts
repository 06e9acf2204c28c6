// How the reader's overrides and their values are called on the page.

export const kinds = [
  { value: "prices", label: "Prices" },
  { value: "returns", label: "Returns, as fractions" },
  { value: "percent-returns", label: "Returns, in percent" },
  { value: "rates", label: "Interest rates" },
  { value: "basis-points", label: "Rates, in basis points" },
  { value: "percent-rates", label: "Rates, in percent however high" },
  { value: "pnl", label: "Profit and loss" },
  { value: "losses", label: "Losses" },
];

export const kindLabel = (kind?: string) => kinds.find(({ value }) => value === kind)?.label ?? "Values";

interface Override {
  title: string;
  /** Labels for the values; any other is a name from the file, shown as it is. */
  values?: Record<string, string>;
}

/** In the order shown: what most affects the figures comes first. */
const overrides: Record<string, Override> = {
  sheet: { title: "Sheet" },
  table: { title: "Table" },
  columns: { title: "Columns" },
  kinds: { title: "Meaning", values: Object.fromEntries(kinds.map(({ value, label }) => [value, label])) },
  decimal: { title: "Decimal mark", values: { point: "Point: 1,234.56", comma: "Comma: 1.234,56" } },
  dateColumn: { title: "Dates", values: { none: "No dates" } },
  dateOrder: { title: "Date order", values: { dmy: "Day first", mdy: "Month first", ymd: "Year first" } },
  rowOrder: { title: "Row order", values: { "oldest-first": "Oldest first", "newest-first": "Newest first" } },
  keyColumn: { title: "Series names", values: { none: "One series a column" } },
  repeats: { title: "Repeated dates", values: { last: "Keep the last", first: "Keep the first" } },
  placeholders: { title: "Placeholders", values: { gaps: "Take as gaps", values: "Keep as values" } },
  encoding: {
    title: "Encoding",
    values: {
      "utf-8": "UTF-8",
      "utf-16le": "UTF-16",
      "utf-16be": "UTF-16, big-endian",
      "windows-1252": "Western European",
      "windows-1250": "Central European",
      "windows-1251": "Cyrillic",
      "windows-1254": "Turkish",
      gbk: "Chinese, simplified",
      big5: "Chinese, traditional",
      shift_jis: "Japanese",
      "euc-kr": "Korean",
    },
  },
  delimiter: {
    title: "Separator",
    values: { comma: "Comma", semicolon: "Semicolon", tab: "Tab", pipe: "Pipe", space: "Spaces", none: "None" },
  },
};

export const overrideRank = (field = "") => Object.keys(overrides).indexOf(field);

export const overrideTitle = (field: string) => overrides[field]?.title ?? field;

export function valueLabel(field: string, value: string): string {
  const labels = overrides[field]?.values ?? {};
  return Object.hasOwn(labels, value) ? (labels[value] ?? value) : value;
}
