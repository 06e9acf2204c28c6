import type { BookProfile } from "tailgauge";
import { Chart, type Column, format, Segments, SelectField, Table, useViewData, useViewSettings } from "../../kit";
import { moneyFor, type ResultProps, signed, span, useFigures } from "./shown";

const shownAtFirst = ["delta-gamma-normal", "delta-gamma-q"];

function Density({ result }: ResultProps) {
  const [{ scale }, update] = useViewSettings("options", { scale: "linear" });
  const { all, reference, headline, confidence } = useFigures(result);
  const { profit, densities = {} } = result.charts ?? {};
  if (!profit?.length) return null;
  const log = scale === "log";
  const traces = all.flatMap(({ model, label }) => {
    const heights = densities[model];
    if (!heights) return [];
    const leads = model === headline?.model;
    const top = Math.max(...heights);
    const y = log ? heights.map((height) => (height > top * 1e-5 ? height : Number.NaN)) : heights;
    return {
      label,
      model,
      y,
      width: leads ? 2.5 : 1.5,
      hidden: !leads && model !== reference?.model && all.length > 3 && !shownAtFirst.includes(model),
    };
  });
  const valueAtRisk = headline?.atVar?.var;
  const scales = [
    { value: "linear", label: "Linear" },
    { value: "log", label: "Log" },
  ];
  return (
    <Chart
      title="Density of profit"
      note="Pick a method in the legend to add it or take it away."
      actions={<Segments label="Scale" value={scale} options={scales} onChange={(to) => update({ scale: to })} />}
      x={{ label: `Profit over ${span(result)}`, values: profit, format: moneyFor(profit) }}
      y={{ label: "Density", log, format: format.brief }}
      traces={traces}
      markers={typeof valueAtRisk === "number" ? [{ x: -valueAtRisk, label: `VaR ${format.level(confidence)}` }] : []}
    />
  );
}

const moverOf = ({ factor }: BookProfile) => factor ?? "All together";

/** The density of profit; profit against one spot, or all of them; and the stress grid of the same. */
export function Charts({ result }: ResultProps) {
  const [{ mover }, update] = useViewData("options", { mover: "" });
  const profiles = result.charts?.profiles ?? [];
  const profile = profiles.find((each) => moverOf(each) === mover) ?? profiles[0];
  if (!profile) return null;
  const { exact, quadratic, moves, relative } = profile;
  return (
    <>
      <div class="columns">
        <Density result={result} />
        <Chart
          title="Profit against spot"
          note={`After ${span(result)}, with volatilities unchanged.${exact ? " Where the lines part, the Greeks no longer describe the book." : ""}`}
          x={{
            label: `Move in ${profile.factor ?? "every underlying"}`,
            values: moves,
            format: relative ? format.percentTo(1) : format.number,
          }}
          y={{ label: "Profit", format: moneyFor(quadratic) }}
          traces={[
            ...(exact ? [{ label: "Full revaluation", y: exact, colour: "accent" as const, width: 2.5 }] : []),
            { label: "Delta, gamma and theta", y: quadratic, colour: "ink", dashed: Boolean(exact) },
          ]}
          markers={[{ y: 0, colour: "faint" }]}
        >
          {profiles.length > 1 && (
            <div class="fields">
              {" "}
              <SelectField
                label="What moves"
                value={moverOf(profile)}
                options={profiles.map(moverOf)}
                onChange={(to) => update({ mover: to })}
              />
            </div>
          )}
        </Chart>
      </div>{" "}
      <Stress profile={profile} after={span(result)} />
    </>
  );
}

function Stress({ profile, after }: { profile: BookProfile; after: string }) {
  const { stress, stressMoves, stressVols } = profile;
  if (!stress || !stressMoves || !stressVols) return null;
  const cells = stress.flatMap((profits) => [...profits]);
  const [worst, best] = [Math.min(...cells), Math.max(...cells)];
  const shade = (profit = 0) => profit && profit / (profit < 0 ? -worst : Math.max(best, -worst));
  const rows = stress.map((profits, i) => ({ profits, points: stressVols[i] ?? 0 }));
  type Row = (typeof rows)[number];
  const columns = [...stressMoves].map(
    (move, i): Column<Row> => ({
      title: move ? `Spot ${signed(format.level)(move)}` : "Spot as is",
      value: ({ profits }) => profits[i],
      format: moneyFor(cells),
      shade: ({ profits }) => shade(profits[i]),
    }),
  );
  const volatility: Column<Row> = {
    title: "Volatility",
    value: ({ points }) => (points ? `${points > 0 ? "Up" : "Down"} ${Math.abs(points)} points` : "Unchanged"),
  };
  return (
    <Table
      title="Stress grid"
      note={`Profit after ${after} as ${profile.factor ?? "every underlying"} moves, with every position repriced. A point of volatility is 1% a year.`}
      columns={[volatility, ...columns]}
      rows={rows}
    />
  );
}
