import type { ComponentChildren } from "preact";
import type { DailyGreeks, Greeks } from "tailgauge";
import { EditableGrid, Fold, type GridColumn, NumberField, SelectField } from "../../kit";
import { Spots } from "./spots";
import { orNone, useBook, useSeriesNames } from "./use-book";

/** A factor with its delta, its own gamma, and its row of the gamma matrix, whose cells are keyed by the place that they were shown in. */
type Row<Cell> = {
  factor: string;
  place?: number;
  delta?: Cell;
  own?: Cell;
  [gamma: `gamma${number}`]: Cell | undefined;
};

interface Sensitivities<Cell> {
  factors: string[];
  delta: Cell[];
  gamma?: Cell[][];
}

function rowsOf<Cell>({ factors, delta, gamma }: Sensitivities<Cell>): Row<Cell>[] {
  return factors.map((factor, place) => ({
    factor,
    place,
    delta: delta[place],
    own: gamma?.[place]?.[place] || undefined,
    ...Object.fromEntries(factors.map((_, j) => [`gamma${j}`, gamma?.[place]?.[j] || undefined])),
  }));
}

/** Reads edited rows back. A gamma changed on one side of the diagonal only is copied to the other. */
function fromRows<Cell>(rows: readonly Row<Cell>[], before: Sensitivities<Cell>, none: Cell): Sensitivities<Cell> {
  const cell = (row: Row<Cell>, column: Row<Cell>) =>
    (row === column ? row.own : row[`gamma${column.place ?? -1}`]) ?? none;
  const edited = (row: Row<Cell>, column: Row<Cell>) =>
    cell(row, column) !== (before.gamma?.[row.place ?? -1]?.[column.place ?? -1] ?? none);
  return {
    factors: rows.map(({ factor }) => factor),
    delta: rows.map(({ delta }) => delta ?? none),
    gamma: rows.map((row) =>
      rows.map((column) => (edited(column, row) && !edited(row, column) ? cell(column, row) : cell(row, column))),
    ),
  };
}

interface GridProps<Cell> {
  title: string;
  note: string;
  actions: ComponentChildren;
  value: Sensitivities<Cell>;
  /** How a delta or a gamma is entered, and what stands for none. */
  cell: Pick<GridColumn<Row<Cell>>, "type" | "options" | "placeholder">;
  none: Cell;
  onChange: (value: Sensitivities<Cell> | undefined) => void;
  children: ComponentChildren;
}

function SensitivityGrid<Cell>({ value, cell, none, onChange, children, ...panel }: GridProps<Cell>) {
  const names = useSeriesNames();
  const factor: GridColumn<Row<Cell>> = { key: "factor", title: "Factor", type: "choice", options: names };
  const rows = rowsOf(value);
  const change = (edited: Row<Cell>[]) => onChange(edited.length > 0 ? fromRows(edited, value, none) : undefined);
  const crossed = value.gamma?.some((row, i) => row.some((gamma, j) => i !== j && gamma !== none));
  return (
    <EditableGrid
      {...panel}
      columns={[
        factor,
        { key: "delta", title: "Delta", hint: "The profit for a rise of 1 in the factor.", ...cell },
        { key: "own", title: "Gamma", hint: "The change in that delta for a rise of 1 in the factor.", ...cell },
      ]}
      rows={rows}
      onChange={change}
      blank={() => ({ factor: names.find((name) => !value.factors.includes(name)) ?? names[0] ?? "" })}
      pageSize={8}
    >
      <div class="fields">{children}</div>
      {rows.length > 1 && (
        <Fold title={crossed ? "Cross gammas (some set)" : "Cross gammas"}>
          <EditableGrid
            title="Gamma matrix"
            columns={[
              factor,
              ...value.factors.map((name, j) => ({ key: `gamma${j}` as const, title: `With ${name}`, ...cell })),
            ]}
            rows={rows}
            onChange={(edited) => change(edited.map((row, i) => ({ ...row, own: row[`gamma${i}`] })))}
            pageSize={8}
          />
        </Fold>
      )}
      <Spots underlyings={value.factors} />
    </EditableGrid>
  );
}

export function GreeksEditor({ greeks, actions }: { greeks: Greeks; actions: ComponentChildren }) {
  const [, update] = useBook();
  return (
    <SensitivityGrid
      title="Greeks"
      note="In money, for a move of 1 in each factor."
      actions={actions}
      value={greeks}
      cell={{ type: "number", placeholder: "0" }}
      none={0}
      onChange={(value) => update({ greeks: value && { ...greeks, ...value } })}
    >
      <NumberField
        label="Theta, a year"
        hint="The profit in a year from time alone. Multiply a daily theta by 365, or by 252 if it is per trading day."
        placeholder="0"
        value={greeks.theta}
        onChange={(theta) => update({ greeks: { ...greeks, theta } })}
      />
    </SensitivityGrid>
  );
}

export function DailyGreeksEditor({ daily, actions }: { daily: DailyGreeks; actions: ComponentChildren }) {
  const [, update] = useBook();
  const options = orNone(useSeriesNames());
  const series = (key: "theta" | "outcome", label: string, hint: string) => (
    <SelectField
      {...{ label, hint, options }}
      value={daily[key] ?? ""}
      onChange={(name) => update({ dailyGreeks: { ...daily, [key]: name || undefined } })}
    />
  );
  return (
    <SensitivityGrid
      title="Daily Greeks"
      note="Name the series that hold the Greeks at each close. The last day's give the figures here, and the Backtest view tests each day's against the next day's profit."
      actions={actions}
      value={daily}
      cell={{ type: "choice", options }}
      none=""
      onChange={(value) => update({ dailyGreeks: value && { ...daily, ...value } })}
    >
      {series("theta", "Theta, a year", "The series of the profit in a year from time alone.")}
      {series("outcome", "Daily profit", "The series of the profit that the book made each day. A backtest needs it.")}
    </SensitivityGrid>
  );
}
