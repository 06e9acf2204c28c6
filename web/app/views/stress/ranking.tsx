import type { ComponentChildren } from "preact";
import type { StressResult } from "tailgauge";
import { Badge, type Column, Flag, format, Notice, SelectField, Table, useApp, Warnings } from "../../kit";
import type { Answer } from "../risk/use-answer";
import { amountsOf, lossOf, periodOf, type Tested } from "./shown";

interface RankingProps {
  tested: Tested[];
  picked?: Tested;
  result: StressResult;
  answer?: Answer;
  market: string;
  onPick: (tested: Tested) => void;
  onMarket: (series: string) => void;
  children: ComponentChildren;
}

/** A scenario, or one of the headline's figures among them for scale. */
interface Line {
  label: string;
  loss: number | null;
  tested?: Tested;
}

export function Ranking({ tested, picked, result, answer, market, onPick, onMarket, children }: RankingProps) {
  const app = useApp();
  const inMoney = result.unit === "money";
  const horizon = format.plural(app.settings.value.horizon ?? 1, app.loaded.value?.result.step || "period");
  const marks: Line[] = answer
    ? [
        { label: `Today’s ES ${format.level(answer.esConfidence)}`, loss: inMoney ? answer.esAmount : answer.es },
        { label: `Today’s VaR ${format.level(answer.confidence)}`, loss: inMoney ? answer.varAmount : answer.var },
      ]
    : [];
  const lines = [
    ...tested.map((each): Line => ({ label: each.row.label, loss: lossOf(each.row), tested: each })),
    ...marks,
  ].sort((a, b) => (b.loss ?? -Number.MAX_VALUE) - (a.loss ?? -Number.MAX_VALUE));
  const scaled = tested.find(({ row }) => row.share && row.profit)?.row;
  const perShare = Number(scaled?.profit) / Number(scaled?.share);
  const columns: Column<Line>[] = [
    { title: "Scenario", value: ({ label }) => label, render: (line) => <Name {...line} onPick={onPick} /> },
    {
      title: `Loss${result.baseCurrency ? `, ${result.baseCurrency}` : ""}`,
      value: ({ loss }) => loss,
      format: amountsOf(
        app.unitOf(app.subject.value, result.unit),
        lines.map(({ loss }) => loss),
      ),
      reason: (line) => line.tested?.row.reason,
      bar: (line) => (!line.tested ? "ink" : Number(line.loss) < 0 ? "good" : "bad"),
    },
    ...(inMoney && scaled
      ? [{ title: "Of the value", value: ({ loss }: Line) => loss && loss / perShare, format: format.percentTo(1) }]
      : []),
    { title: "Period", value: (line) => (line.tested ? (periodOf(line.tested.row) ?? "") : `Over ${horizon}`) },
  ];
  return (
    <div class="stress-ranking">
      <Table
        title="Stress tests"
        note={`What each scenario would cost these holdings at once${result.asOf ? `, as of ${format.date(result.asOf)}` : ""}. A loss below zero is a gain. Choose one to see who loses.`}
        columns={columns}
        rows={lines}
        highlight={(line) => line.tested !== undefined && line.tested === picked}
        pageSize={30}
      >
        {children}
        <Unreached {...{ result, market, onMarket }} />
        <Warnings warnings={result.warnings} />
      </Table>
    </div>
  );
}

function Name({ label, tested, onPick }: Line & Pick<RankingProps, "onPick">) {
  if (!tested) return <em>{label}</em>;
  const { proxied } = tested.row;
  return (
    <span class="stress-name">
      <button type="button" class="drill" onClick={() => onPick(tested)}>
        {label}
      </button>
      {tested.own !== undefined && <Badge>Yours</Badge>}
      <Flag
        warnings={
          proxied
            ? [{ message: `Proxies stand in for ${format.list(proxied)}, whose history does not reach these dates.` }]
            : []
        }
      />
    </span>
  );
}

function Unreached({
  result: { unreached = [] },
  market,
  onMarket,
}: Pick<RankingProps, "result" | "market" | "onMarket">) {
  const stocks =
    useApp().table.value?.series.filter(({ kind }) => kind === "prices" || kind?.endsWith("returns")) ?? [];
  if (unreached.length === 0 && !market) return null;
  return (
    <Notice>
      <p>
        {unreached.length > 0 &&
          `The history does not reach ${unreached.length > 1 ? "these crises" : "this crisis"}: ${unreached.map(({ label }) => label).join("; ")}. `}
        {stocks.length > 0 &&
          "An approximate crisis moves a broad stock series as the Dow Jones moved and yields as the US 10-year did, and the rest follow."}
      </p>
      {stocks.length > 0 && (
        <div class="fields">
          <SelectField
            label="Approximate them by"
            value={market}
            options={[{ value: "", label: "No series" }, ...stocks.map(({ name }) => name)]}
            onChange={onMarket}
          />
        </div>
      )}
    </Notice>
  );
}
