import type { BacktestException } from "tailgauge";
import { type Column, format, Panel, Table } from "../../kit";
import { lineOf, type TestRecord } from "./record";

const title = "Exception log";
const times = format.fixed(2);

/** Every loss beyond one model's VaR, newest first. */
export function ExceptionLog({ record: { forecasts, row, show } }: { record: TestRecord }) {
  const line = lineOf(forecasts, row);
  if (!line?.exceptions.length) return <Panel title={title} note={`No loss exceeded the VaR of “${row.label}”.`} />;
  const multiple = ({ day, loss }: BacktestException) => {
    const forecast = line.var[day] ?? 0;
    return forecast > 0 ? loss / forecast : undefined;
  };
  const es: Column<BacktestException> = { title: "ES", term: "es", value: ({ day }) => line.es[day], format: show };
  const columns: Column<BacktestException>[] = [
    forecasts.dates
      ? { title: "Date", value: ({ date }) => date }
      : { title: "Forecast", value: ({ day }) => day + 1, format: format.count },
    { title: "Loss", value: ({ loss }) => loss, format: show },
    { title: "VaR", term: "var", value: ({ day }) => line.var[day], format: show },
    ...(line.es.some(Number.isFinite) ? [es] : []),
    { title: "Loss ÷ VaR", value: multiple, format: times, reason: () => "The VaR was not above zero." },
  ];
  return (
    <Table
      title={title}
      note={`${format.plural(line.exceptions.length, "loss", "losses")} beyond the VaR of “${row.label}”.`}
      columns={columns}
      rows={line.exceptions.toReversed()}
      pageSize={10}
      sortable
    />
  );
}
