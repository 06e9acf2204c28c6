import type { PartialMoment, Performance } from "tailgauge";
import { type Column, Fold, format, NumberField, Table, Term, useViewSettings } from "../../kit";

const usual = { threshold: 0, kappaOrder: 3, upperOrder: 1, lowerOrder: 2 };

/** The request fields for a view's partial moments and ratios; those left alone take the engine's defaults. */
export function useScoring(view: string) {
  const [chosen] = useViewSettings(view, usual);
  const names = Object.keys(usual) as (keyof typeof usual)[];
  const changed = names.filter((name) => chosen[name] !== usual[name]).map((name) => [name, chosen[name]]);
  const orders = new Set([0, 1, 2, 3, 4, chosen.kappaOrder, chosen.upperOrder, chosen.lowerOrder]);
  return { ...(Object.fromEntries(changed) as Partial<typeof usual>), momentOrders: [...orders].sort((a, b) => a - b) };
}

interface Source {
  title: string;
  hint?: string;
  performance?: Performance;
}

interface Props {
  /** The view whose settings keep the threshold and the orders. */
  view: string;
  /** True where the changes are fractions, so that the threshold is typed as a percentage. */
  percent?: boolean;
  sources: readonly Source[];
}

export function PerformanceTables({ sources, ...props }: Props) {
  const present = sources.filter(({ performance }) => performance);
  return (
    <div class="columns">
      <Ratios sources={present} {...props} />
      <PartialMoments sources={present} />
    </div>
  );
}

function Ratios({ view, percent, sources }: Props) {
  const [chosen, update] = useViewSettings(view, usual);
  const ratios = [
    ["sortino", "Sortino", "The mean’s excess over the threshold, per unit of downside deviation."],
    ["kappa", `Kappa (${chosen.kappaOrder})`, "Like Sortino’s, but a higher order weighs large shortfalls more."],
    ["omega", "Omega", "The mean gain over the mean shortfall. Above 1, gains outweigh shortfalls."],
    [
      "farinelliTibiletti",
      `Farinelli-Tibiletti (${chosen.upperOrder}, ${chosen.lowerOrder})`,
      "Gains over shortfalls, each weighed by an order of its own.",
    ],
  ] as const;
  const order = (name: keyof typeof usual, label: string) => (
    <NumberField
      label={label}
      min={0.1}
      max={20}
      value={chosen[name]}
      onChange={(value) => update({ [name]: value ?? usual[name] })}
    />
  );
  return (
    <Table
      title="Performance ratios"
      note={`Per period, about a threshold of ${(percent ? format.level : format.brief)(chosen.threshold)}. Higher is better.`}
      rows={ratios}
      columns={[
        { title: "Ratio", value: ([, name]) => name, render: ([, name, hint]) => <Term hint={hint}>{name}</Term> },
        ...sources.map(
          ({ performance, ...heading }): Column<(typeof ratios)[number]> => ({
            ...heading,
            format: format.fixed(4),
            value: ([key]) => performance?.[key],
            reason: () => performance?.reason,
          }),
        ),
      ]}
    >
      <Fold title="Threshold and orders">
        <div class="fields">
          <NumberField
            label="Threshold"
            hint="The change that divides gains from shortfalls, such as a risk-free return per period."
            percent={percent}
            min={-1e15}
            max={1e15}
            value={chosen.threshold}
            onChange={(threshold = 0) => update({ threshold })}
          />
          {order("kappaOrder", "Kappa order")}
          {order("upperOrder", "Order of gains")}
          {order("lowerOrder", "Order of shortfalls")}
        </div>
      </Fold>
    </Table>
  );
}

function PartialMoments({ sources }: Pick<Props, "sources">) {
  const sides = ({ title, performance }: Source) =>
    (["lower", "upper"] as const).map((side): Column<PartialMoment> => {
      const own = (row: PartialMoment) => performance?.partialMoments.find(({ order }) => order === row.order);
      return {
        group: sources.length > 1 ? title : undefined,
        title: side === "lower" ? "Lower" : "Upper",
        value: (row) => own(row)?.[side],
        reason: (row) => own(row)?.reason,
      };
    });
  return (
    <Table
      title="Partial moments"
      note="The mean power of the distance below, or above, the threshold. Order 0 is the chance of being there."
      rows={sources[0]?.performance?.partialMoments ?? []}
      columns={[{ title: "Order", value: (row) => String(row.order) }, ...sources.flatMap(sides)]}
    />
  );
}
