import type { ComponentChildren } from "preact";
import type { Contribution, RiskResult, RiskRow } from "tailgauge";
import { type Column, format, Notice, Stat, Stats, Table, useApp, Warnings } from "../../kit";
import { type Measure, useChoice } from "./choice";

interface Holding {
  series: string;
  weight: number;
  part?: Contribution;
  alone?: Contribution;
}

function holdingsOf({ portfolio }: RiskResult, row?: RiskRow): Holding[] {
  return (portfolio?.series ?? []).map((series, i) => ({
    series,
    weight: portfolio?.weights[i] ?? Number.NaN,
    part: row?.contributions?.[i],
    alone: row?.standAlone?.[i],
  }));
}

const rowAt = (result: RiskResult, level: number) => result.rows.find((row) => row.confidence === level);

const shareOf = ({ part }: Holding, row: RiskRow, measure: Measure) =>
  (part?.[measure] ?? Number.NaN) / (row[measure] ?? Number.NaN);

/** The holdings, those that add the most risk first. */
export function byRisk(result: RiskResult, level: number, measure: Measure): Holding[] {
  const risk = ({ part }: Holding) => part?.[measure] ?? 0;
  return holdingsOf(result, rowAt(result, level)).toSorted((a, b) => risk(b) - risk(a));
}

/** Where the risk comes from, in a sentence, and what holding the assets together saves. */
export function Summary(props: { result: RiskResult; horizon?: number; children: ComponentChildren }) {
  const { result, horizon = 1, children } = props;
  const { measure, level, name, title } = useChoice();
  const row = rowAt(result, level);
  const warnings = <Warnings warnings={result.warnings.map((warning) => ({ ...warning, models: undefined }))} />;
  const total = row?.[measure];
  if (!row || total === null || total === undefined) {
    return row && <Notice tone="caution">{`This model gives no figure here. ${row.reason ?? ""}`}</Notice>;
  }
  const show = format.inUnit(result.unit);
  const money = (amount?: number | null) =>
    result.unit !== "money" && typeof amount === "number" && format.money(amount);
  const [amount, saved, savedAmount] = [
    row[`${measure}Amount`],
    row.diversification?.[measure],
    row.diversification?.[`${measure}Amount`],
  ];
  const [largest] = byRisk(result, level, measure);
  const whole = (share: number) => format.percentTo(Math.abs(share) < 0.1 ? 1 : 0)(share);
  return (
    <>
      {largest && total > 0 && row.contributions && (
        <p class="lede" data-testid="portfolio-summary" aria-live="polite">
          <strong>{largest.series}</strong> adds the most risk: {whole(shareOf(largest, row, measure))} of the {name}
          {result.unit === "fraction" && `, from a weight of ${whole(largest.weight)}`}.
        </p>
      )}
      <Stats>
        <Stat label={`${title}, ${format.plural(horizon, result.step)}`} term={measure} note={money(amount)}>
          {show(total)}
        </Stat>
        {typeof saved === "number" && (
          <>
            <Stat
              label="Held apart"
              hint="The sum of each holding's risk by itself, as if they always had their worst days together."
              note={money(typeof amount === "number" ? amount + (savedAmount ?? 0) : undefined)}
            >
              {show(total + saved)}
            </Stat>
            <Stat
              label="Diversification benefit"
              hint="The risk held apart, less the portfolio's own."
              note={[money(savedAmount), total + saved > 0 && `${whole(saved / (total + saved))} of the risk`]
                .filter(Boolean)
                .join(" · ")}
            >
              {show(saved)}
            </Stat>
          </>
        )}
      </Stats>
      {children}
      {row.reason && <Notice tone="caution">{row.reason}</Notice>}
      {warnings}
    </>
  );
}

export function Contributions({ result, children }: { result: RiskResult; children: ComponentChildren }) {
  const hue = useApp().models.value.hue;
  const { measure, level, title } = useChoice();
  const row = rowAt(result, level);
  if (!row?.contributions) return null;
  const show = format.inUnit(result.unit);
  // One precision for a whole column, so that its figures line up.
  const money = Math.abs(row[`${measure}Amount`] ?? 0) >= 1000 ? format.count : format.fixed(2);
  const inMoney = result.unit !== "money" && row[`${measure}Amount`] !== null;
  const figures = (
    side: "part" | "alone",
    column: Pick<Column<Holding>, "title" | "term" | "hint">,
  ): Column<Holding>[] => [
    { ...column, format: show, value: (holding) => holding[side]?.[measure], reason: () => row.reason },
    ...(inMoney
      ? [
          {
            title: `${column.title} amount`,
            format: money,
            value: (h: Holding) => h[side]?.[`${measure}Amount`],
          },
        ]
      : []),
  ];
  const columns: Column<Holding>[] = [
    { title: "Series", value: (holding) => holding.series },
    {
      title: "Share of risk",
      format: format.percentTo(1),
      value: (holding) => shareOf(holding, row, measure),
      bar: () => hue(row.model),
    },
    {
      title: "Weight",
      format: result.unit === "fraction" ? format.percentTo(1) : format.number,
      value: (holding) => holding.weight,
    },
    ...figures("part", { title: "Contribution", term: "contribution" }),
    ...figures("alone", { title: "Stand-alone", hint: "The risk of this holding by itself, at its present size." }),
  ];
  const note = row.approximate
    ? "Approximate: this model sees only the portfolio's own returns, so it borrows the shares of historical simulation."
    : "Contributions add up to the total. A negative one is a hedge: more of that holding would lower the risk.";
  const rows = byRisk(result, level, measure);
  return (
    <Table title={`Contributions to the ${title}`} note={note} columns={columns} rows={rows} pageSize={15} sortable>
      {children}
    </Table>
  );
}

/** Beyond this many columns a matrix is not read, and drawing it would hold up the page. */
const mostColumns = 30;

export function Correlations({ result }: { result: RiskResult }) {
  const dynamic = useApp().settings.value.correlation === "dcc";
  const { series = [], weights = [], correlations } = result.portfolio ?? {};
  if (!correlations) return null;
  const size = (i: number) => Math.abs(weights[i] ?? 0);
  const all = [...series.keys()];
  if (all.length > mostColumns) all.sort((i, j) => size(j) - size(i));
  const shown = all.slice(0, mostColumns);
  const columns: Column<number>[] = [
    { title: "Series", value: (i) => series[i] },
    ...shown.map((j) => ({
      title: series[j] ?? "",
      format: format.fixed(2),
      value: (i: number) => correlations[i]?.[j],
      shade: (i: number) => (i === j ? 0 : (correlations[i]?.[j] ?? 0)),
    })),
  ];
  const note = [
    "Of the shocks that are left once each series' own volatility is taken out,",
    dynamic ? `as forecast for the next ${result.step}.` : `over ${format.plural(result.observations, "change")}.`,
    all.length > mostColumns && `The columns are the ${mostColumns} largest holdings.`,
  ];
  return (
    <Table title="Correlations" note={note.filter(Boolean).join(" ")} columns={columns} rows={all} pageSize={15} />
  );
}
