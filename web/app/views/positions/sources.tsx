import { useState } from "preact/hooks";
import type { BookRiskResult, PricedPosition, RateExposure, RiskClass, RiskGroup, ScenarioDay } from "tailgauge";
import { Button, type Column, format, type Run, SelectField, Table, useApp, useViewData } from "../../kit";
import { moneyFor } from "../options/shown";
import { useBook } from "../options/use-book";
import { tagsOf } from "./columns";
import { useTrades } from "./what-if";

export const [byPosition, byClass] = [":position", ":class"];
const fields = new Map([
  ["type", "Type"],
  ["currency", "Currency"],
  ["underlying", "Underlying"],
]);

/** What the risk is split by. A tag's name is the user's, so the choice stays out of the address. */
export function useGrouping(view: string) {
  const [{ book = [], portfolio }] = useBook();
  const [{ by: wanted }, update] = useViewData(view, { by: byPosition });
  const shown =
    portfolio && portfolio !== "*" ? book.filter((row) => (row.portfolio?.trim() || "(unnamed)") === portfolio) : book;
  const groupings = [...new Set([...tagsOf(shown), ...fields.keys(), ...(portfolio === "*" ? ["portfolio"] : [])])];
  const groupBy = groupings.find((name) => name === wanted);
  const options = [
    { value: byPosition, label: "Position" },
    ...groupings.map((value) => ({ value, label: fields.get(value) ?? value })),
    { value: byClass, label: "Class of risk" },
  ];
  return {
    by: groupBy ?? (wanted === byClass ? byClass : byPosition),
    groupBy,
    options,
    choose: (by: string) => update({ by }),
  };
}

export const classNames = new Map([
  ["price", "Prices"],
  ["exchange-rate", "Exchange rates"],
  ["interest-rate", "Interest rates"],
  ["volatility", "Volatilities"],
  ["interaction", "Their moving together"],
]);

const title = "Where the risk comes from";

/** The split of the ES as sorted bars. A group opens into its positions. */
export function Sources({ run, result, model }: { run: Run<"bookRisk">; result: BookRiskResult; model: string }) {
  const app = useApp();
  const { by, groupBy, options, choose } = useGrouping("portfolio");
  const [opened, open] = useState<{ by: string; name: string }>();
  const { resize } = useTrades();
  const { confidence, esConfidence = confidence } = app.settings.value;
  const { es, contributions } = result.rows.find((row) => row.model === model && row.confidence === esConfidence) ?? {};
  const label = result.models.find(({ name }) => name === model)?.label;
  const [atVar, atEs] = [`VaR ${format.level(confidence)}`, `ES ${format.level(esConfidence)}`];
  const money = moneyFor([es]);
  const bar = () => app.models.value.hue(model);
  const picker = (
    <div class="fields">
      <SelectField label="Split by" value={by} options={options} onChange={choose} />
    </div>
  );
  const parts = <Row,>(of: (row: Row) => number | null | undefined): Column<Row>[] => [
    { title: `Part of ${atEs}`, term: "contribution", value: of, format: money, bar },
    { title: "Share", value: (row) => (es ? (of(row) ?? Number.NaN) / es : null), format: format.percentTo(1) },
  ];
  const alone = <Row extends RiskClass>(all: Row[]): Column<Row>[] => [
    {
      title: `${atVar} alone`,
      value: ({ name }) => all.find((row) => row.name === name && row.confidence === confidence)?.var,
      format: money,
    },
    { title: `${atEs} alone`, value: (row) => row.es, format: money },
  ];
  const adding = `The parts add up to the ES of “${label}”; one below zero is a hedge.`;

  if (by === byClass) {
    const all = result.classes ?? [];
    const [valueAtRisk, shortfall] = alone(all) as [Column<RiskClass>, Column<RiskClass>];
    return (
      <Table
        title={title}
        actions={picker}
        note={`The figures of “${label}” when only one class moves. They do not add up, since the classes seldom fall together.`}
        columns={[
          { title: "Class of risk", value: ({ name }) => classNames.get(name) },
          { ...shortfall, bar },
          valueAtRisk,
        ]}
        rows={all.filter((row) => row.confidence === esConfidence).toSorted((a, b) => (b.es ?? 0) - (a.es ?? 0))}
      />
    );
  }

  const group = opened?.by === by && result.groups?.some(({ name }) => name === opened.name) ? opened.name : undefined;
  if (groupBy && group === undefined) {
    const all = run.request?.groupBy === groupBy ? (result.groups ?? []) : [];
    const name: Column<RiskGroup> = {
      title: options.find(({ value }) => value === by)?.label ?? by,
      value: (row) => row.name,
      render: (row) => (
        <button type="button" class="drill" onClick={() => open({ by, name: row.name })}>
          {row.name}
        </button>
      ),
    };
    return (
      <Table
        title={title}
        actions={picker}
        note={`${adding} Choose a group to see its positions.`}
        columns={[
          name,
          ...parts<RiskGroup>((row) => row.contribution),
          { title: "Value", value: (row) => row.value, format: moneyFor(all.map((row) => row.value)) },
          ...alone(all),
        ]}
        rows={all.filter((row) => row.confidence === esConfidence)}
        pageSize={12}
        sortable
      />
    );
  }

  type Row = PricedPosition & { part?: number };
  const rows = (result.positions ?? [])
    .map((position, place): Row => ({ ...position, part: contributions?.[place] }))
    .filter((row) => group === undefined || row.group === group)
    .sort((a, b) => (b.part ?? 0) - (a.part ?? 0));
  const columns: Column<Row>[] = [
    { title: "Position", value: (row) => row.label },
    ...parts<Row>((row) => row.part),
    { title: "Value", value: (row) => row.value, format: moneyFor(rows.map((row) => row.value)) },
    {
      title: `ES ${format.level(Math.max(confidence, esConfidence))} without it`,
      hint: "The ES of all the others, on the same scenarios.",
      value: (row) => row.esWithout,
      format: money,
    },
    {
      title: "",
      value: () => undefined,
      render: (row) => (
        <Button
          kind="quiet"
          label={`Try selling ${row.label}`}
          onClick={() => resize(run.request?.book?.[row.line - 1], 0)}
        >
          Try selling
        </Button>
      ),
    },
  ];
  return (
    <Table
      title={title}
      actions={picker}
      note={group === undefined ? adding : `The positions in “${group}”. ${adding}`}
      columns={columns}
      rows={rows}
      pageSize={12}
      sortable
    >
      {group !== undefined && (
        <div class="row">
          <Button onClick={() => open(undefined)}>Back to all groups</Button>
        </div>
      )}
    </Table>
  );
}

export function WorstDays({ result: { worstDays } }: { result: BookRiskResult }) {
  if (!worstDays) return null;
  const money = moneyFor(worstDays.map(({ profit }) => profit));
  const columns: Column<ScenarioDay>[] = [
    { title: "Date", value: ({ date, row }) => date ?? `Change ${row}` },
    { title: "Loss", value: ({ profit }) => -profit, format: money },
    {
      title: "Largest losers",
      prose: true,
      value: ({ losers }) => losers.map(({ label, profit }) => `${label} (${money(-profit)})`).join("; "),
    },
  ];
  return (
    <Table
      title="Worst past days"
      note="What each day’s shocks would cost these positions, rescaled to today’s volatility."
      columns={columns}
      rows={worstDays}
    />
  );
}

export function DV01({ result: { dv01 } }: { result: BookRiskResult }) {
  if (!dv01) return null;
  const tenor = (years: number) =>
    years < 1 ? format.plural(12 * years, "month") : `${format.brief(years)} ${years === 1 ? "year" : "years"}`;
  const columns: Column<RateExposure>[] = [
    {
      title: "Tenor",
      value: ({ currency = "", years }) => (years ? `${currency} ${tenor(years)}`.trim() : "Off the curves"),
    },
    { title: "DV01", value: (row) => row.dv01, format: moneyFor(dv01.map((row) => row.dv01)), bar: () => "accent" },
    { title: "Series", value: ({ series }) => series },
  ];
  return (
    <Table
      title="DV01 by tenor"
      note="The money lost if that rate alone rises by one basis point."
      columns={columns}
      rows={dv01}
    />
  );
}
