import type { Scenario, StressFactor, StressResult, StressRow, Warning } from "tailgauge";
import {
  Button,
  Chart,
  type Column,
  format,
  Notice,
  Panel,
  SelectField,
  Stat,
  Stats,
  Table,
  useApp,
  Warnings,
} from "../../kit";
import { byClass, byPosition, classNames, useGrouping } from "../positions/sources";
import { amountsOf, lossOf, moveOf, periodOf } from "./shown";

interface DetailProps {
  row: StressRow;
  result: StressResult;
  /** The warnings that the view shows already. */
  known: Warning[];
  /** Present for a scenario of the user's own, whose predicted moves can be overridden. */
  scenario?: Scenario;
  onChange?: (scenario: Scenario) => void;
}

/** Who loses in one scenario, and why. */
export function Detail(props: DetailProps) {
  const { row, result, known, scenario } = props;
  const app = useApp();
  const { profit, share, path, proxied } = row;
  if (profit === null) return <Notice tone="caution">{row.reason}</Notice>;
  const amount = amountsOf(app.unitOf(app.subject.value, result.unit), [profit, path?.lowest]);
  const found = result.factors.find(({ name }) => name === scenario?.reverse);
  return (
    <>
      <Panel title={row.label} note={periodOf(row)}>
        <Stats>
          {found && (
            <Stat label={`Move in ${found.name}`} note="The smallest that loses the amount">
              {moveOf(found)(row.moves?.[found.name] ?? Number.NaN)}
            </Stat>
          )}
          <Stat
            label={profit > 0 ? "Gain" : "Loss"}
            note={
              result.unit === "money" && share !== undefined && `${format.percentTo(1)(Math.abs(share))} of the value`
            }
          >
            <span data-testid="stress-profit">{amount(Math.abs(profit))}</span>
          </Stat>
          {path && path.lowest < 0 && (
            <Stat label="Loss at the lowest point" note={`On ${format.date(path.lowestOn)}`}>
              {amount(-path.lowest)}
            </Stat>
          )}
        </Stats>
        {proxied && (
          <p class="note">Proxies stand in for {format.list(proxied)}, whose history does not reach these dates.</p>
        )}
        <Warnings
          warnings={result.warnings.filter(({ message }) => !known.some((other) => other.message === message))}
        />
        {path && path.dates.length > 2 && (
          <Chart
            title="Profit from day to day"
            x={{ label: "Date", dates: path.dates }}
            y={{ label: "Profit", format: amount }}
            traces={[{ label: "Profit since the start", y: path.profits, width: 2 }]}
            markers={[
              { y: 0, colour: "faint" },
              ...(path.lowest < 0 ? [{ y: path.lowest, label: "Lowest", colour: "bad" as const }] : []),
            ]}
          />
        )}
      </Panel>
      <div class="columns stress-parts">
        {result.holdings.length > 1 && <Losers row={row} result={result} />}
        <Moves {...props} />
      </div>
    </>
  );
}

function Losers({ row, result }: Pick<DetailProps, "row" | "result">) {
  const hasPositions = result.holdings[0]?.line !== undefined;
  const { by, options, choose } = useGrouping("stress");
  const ofHoldings = () =>
    result.holdings.map(({ label }, i) => ({ name: label, profit: row.contributions?.[i] ?? 0 }));
  const ofClasses = () => row.classes?.map((part) => ({ ...part, name: classNames.get(part.name) ?? part.name }));
  const parts = !hasPositions || by === byPosition ? ofHoldings() : by === byClass ? ofClasses() : row.groups;
  const rows = (parts ?? []).toSorted((a, b) => a.profit - b.profit);
  const columns: Column<(typeof rows)[number]>[] = [
    {
      title: hasPositions ? (options.find(({ value }) => value === by)?.label ?? "") : "Holding",
      value: ({ name }) => name,
    },
    {
      title: "Loss",
      value: lossOf,
      format: amountsOf(
        result.unit,
        rows.map(({ profit }) => profit),
      ),
      bar: ({ profit }) => (profit > 0 ? "good" : "bad"),
    },
  ];
  const picker = hasPositions && <SelectField label="Split by" value={by} options={options} onChange={choose} />;
  return <Table title="Who loses" actions={picker} columns={columns} rows={rows} pageSize={12} />;
}

function Moves({ row, result, scenario, onChange }: DetailProps) {
  type Line = { name: string; move: number; factor?: StressFactor; explained?: number };
  const factors = new Map(result.factors.toReversed().map((factor) => [factor.name, factor]));
  const explained = new Map(Object.entries(row.explained ?? {}));
  const lines: Line[] = [
    ...Object.entries(row.moves ?? {}).map(([name, move]) => ({
      name,
      move,
      factor: factors.get(name),
      explained: explained.get(name),
    })),
    ...Object.entries(row.volatilities ?? {}).map(([name, move]) => ({
      name: `Volatility of ${name} (assumed)`,
      move,
    })),
  ];
  lines.sort((a, b) => Number(Boolean(a.factor?.inPoints)) - Number(Boolean(b.factor?.inPoints)) || a.move - b.move);
  const override = ({ name, move }: Line) =>
    scenario && onChange?.({ ...scenario, shocks: { ...scenario.shocks, [name]: Number(move.toPrecision(3)) } });
  const columns: Column<Line>[] = [
    { title: "Factor", value: ({ name }) => name },
    {
      title: "Move",
      value: ({ move }) => move,
      format: format.number,
      render: ({ move, factor }) => moveOf(factor)(move),
    },
  ];
  if (explained.size > 0) {
    columns.push({
      title: "Explained",
      hint: "The share of the factor’s past variance that the shocked series explain. Where it is low, the factor could do almost anything.",
      value: (line) => line.explained,
      format: format.percentTo(0),
      reason: () => "It is set, and not predicted.",
    });
  }
  if (explained.size > 0 && scenario && !scenario.reverse) {
    columns.push({
      title: "",
      value: () => undefined,
      render: (line) =>
        line.explained !== undefined && (
          <Button kind="quiet" label={`Override ${line.name}`} onClick={() => override(line)}>
            Override
          </Button>
        ),
    });
  }
  return <Table title="What moves" columns={columns} rows={lines} pageSize={12} />;
}
