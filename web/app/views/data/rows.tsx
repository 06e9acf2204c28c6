import type { ReadResult, SkippedRow } from "tailgauge";
import { type Column, Fold, Table } from "../../kit";
import { asWritten } from "./series";

const mostListed = 200;

export function SkippedRows({ result, severalFiles }: { result: ReadResult; severalFiles: boolean }) {
  if (result.skipped.length === 0) return null;
  const columns: Column<SkippedRow>[] = [
    ...(severalFiles ? [{ title: "File", value: ({ file }: SkippedRow) => file }] : []),
    { title: "Row", value: ({ row }) => String(row) },
    { title: "Why", value: ({ reason }) => reason, prose: true },
    { title: "As written", value: ({ text }) => text, render: ({ text }) => <code class="data-text">{text}</code> },
  ];
  const note = result.skipped.length >= mostListed && `Up to ${mostListed} are listed for each file.`;
  return <Table title="Rows left out" note={note} columns={columns} rows={result.skipped} pageSize={10} />;
}

export function RowsAsRead({ result }: { result: ReadResult }) {
  return (
    <div class="panel">
      <Fold title="Every row, as read">
        <Rows result={result} />
      </Fold>
    </div>
  );
}

const mostColumns = 100;

function Rows({ result: { dates, series } }: { result: ReadResult }) {
  const columns: Column<number>[] = [
    dates ? { title: "Date", value: (row) => dates[row] } : { title: "Row", value: (row) => String(row + 1) },
    ...series
      .slice(0, mostColumns)
      .map(({ name, values }) => ({ title: name, value: (row: number) => values[row], format: asWritten })),
  ];
  const note = series.length > mostColumns ? `The first ${mostColumns} series, oldest first.` : "Oldest first.";
  return <Table title="Cleaned data" note={note} columns={columns} rows={[...(series[0]?.values.keys() ?? [])]} />;
}
