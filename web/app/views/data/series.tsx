import { useMemo } from "preact/hooks";
import type { ReadResult, Series } from "tailgauge";
import { isRate } from "../../../sdk/rates";
import { Chart, type Column, Flag, format, Table, useApp } from "../../kit";
import { Choice } from "./choice";
import { kindLabel, kinds } from "./labels";
import { setKind } from "./overrides";

/** A value with the digits that a file would give it, less the noise of binary fractions. */
export const asWritten: format.Format = (x) => format.editable(Number(x.toPrecision(8))).replace("-", "−");

const isLevel = ({ kind }: Series) => kind === "prices" || isRate(kind);

export function SeriesChart(props: { result: ReadResult; shown: Series; onShow: (name: string) => void }) {
  const { result, shown } = props;
  const { dates, values } = useMemo(() => {
    const present = (_: unknown, row: number) => !Number.isNaN(shown.values[row]);
    return { dates: result.dates?.filter(present), values: shown.values.filter(present) };
  }, [result, shown]);
  const options = result.series.map(({ name }) => ({ value: name, label: name }));
  return (
    <Chart
      title={`${shown.name}, as read`}
      actions={
        options.length > 1 && (
          <Choice label="Series shown" value={shown.name} options={options} onChange={props.onShow} />
        )
      }
      x={{ label: dates ? "Date" : "Row", dates }}
      y={{ label: kindLabel(shown.kind), format: asWritten }}
      traces={[{ label: shown.name, y: values, kind: isLevel(shown) ? "line" : "bars" }]}
      height={220}
    />
  );
}

interface Extent {
  series: Series;
  count: number;
  first: number;
  last: number;
}

function extentOf(series: Series): Extent {
  const present = (x: number) => !Number.isNaN(x);
  const count = series.values.reduce((sum, x) => sum + Number(present(x)), 0);
  return { series, count, first: series.values.findIndex(present), last: series.values.findLastIndex(present) };
}

export function SeriesList({ result }: { result: ReadResult }) {
  const app = useApp();
  const rows = useMemo(() => result.series.map(extentOf), [result]);
  const fileOf = (name: string) =>
    result.notes.find((note) => note.field === "kinds" && note.names?.includes(name))?.file;
  const dates: Column<Extent>[] = [
    { title: "From", value: ({ first }) => result.dates?.[first] },
    { title: "To", value: ({ last }) => result.dates?.[last] },
  ];
  const columns: Column<Extent>[] = [
    {
      title: "Series",
      value: ({ series }) => series.name,
      render: ({ series }) => (
        <span class="model-name">
          {series.name}
          <Flag warnings={result.warnings.filter((warning) => warning.series === series.name)} />
        </span>
      ),
    },
    {
      title: "Holds",
      hint: "Prices and rates are differenced; returns, profits and losses are changes already. A wrong guess here gives wrong figures.",
      value: ({ series }) => series.kind,
      render: ({ series: { name, kind = "" } }) => (
        <Choice
          label={`What ${name} holds`}
          value={kind}
          options={kinds}
          onChange={(value) => setKind(app, fileOf(name) ?? "", [name], value)}
        />
      ),
    },
    ...(result.dates ? dates : []),
    { title: "First value", value: ({ series, first }) => series.values[first], format: asWritten },
    { title: "Last value", value: ({ series, last }) => series.values[last], format: asWritten },
    { title: "Values", value: ({ count }) => count, format: format.count },
    {
      title: "Gaps",
      hint: "Rows between its first and last value that only other series have.",
      value: ({ count, first, last }) => last - first + 1 - count,
      format: format.count,
    },
  ];
  const forced = app.settings.value.kind;
  const note = forced
    ? `The settings take every series as “${kindLabel(forced)}”, whatever stands here.`
    : "Compare the first and last values with your file.";
  return (
    <div class="data-series">
      <Table title="Series" note={note} columns={columns} rows={rows} pageSize={10} sortable={rows.length > 1} />
    </div>
  );
}
