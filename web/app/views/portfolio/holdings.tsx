import { batch } from "@preact/signals";
import { useRef } from "preact/hooks";
import {
  Button,
  EditableGrid,
  equalWeights,
  FileButton,
  format,
  type GridColumn,
  ProblemNotice,
  Segments,
  useApp,
} from "../../kit";
import type { Portfolio } from "../../state/workspace";
import { carriesValue, heldIn, totalOf, useConversion } from "./weights";

interface Row {
  series: string;
  weight?: number;
}

const unitChoices = [
  { value: "fractions", label: "Percent" },
  { value: "money", label: "Money" },
  { value: "shares", label: "Shares" },
];

/** The weights, one row for each series. An empty cell leaves its series out. */
export function Holdings() {
  const app = useApp();
  const [portfolio, table] = [app.portfolio.value, app.table.value];
  const { weights, units = "fractions" } = portfolio;
  const all = table?.series.map(({ name }) => name) ?? [];

  // Held series come first, but rows must not move while they are being edited.
  const order = useRef<{ of?: Portfolio; table?: unknown; names: string[] }>({ names: [] });
  if (order.current.of !== portfolio || order.current.table !== table) {
    order.current = { of: portfolio, table, names: [...new Set([...Object.keys(weights), ...all])] };
  }
  const put = (next: Portfolio) =>
    batch(() => {
      order.current.of = next;
      app.portfolio.value = next;
      app.subject.value = "portfolio";
    });
  const shown = (series: string) =>
    Object.hasOwn(weights, series) ? Number(weights[series]?.toPrecision(carriesValue(units) ? 15 : 4)) : undefined;
  const edit = (rows: Row[]) => {
    // A weight that was only rounded for show keeps its digits.
    const given = rows
      .filter(({ weight }) => weight !== undefined)
      .map(({ series, weight }) => [series, weight === shown(series) ? weights[series] : weight]);
    put({ ...portfolio, weights: Object.fromEntries(given) });
  };
  const conversion = useConversion();
  const convert = (into: string) =>
    conversion.convert(into, undefined, (next, value) =>
      batch(() => {
        if (value !== undefined) app.set({ value });
        put(next);
      }),
    );
  const equalise = () => {
    const equal = equalWeights(heldIn(portfolio).length > 1 ? heldIn(portfolio) : all);
    if (carriesValue(units)) void conversion.convert(units, equal.weights, put);
    else put(equal);
  };

  const kind = app.kindOf("portfolio") ?? "prices";
  const ofValue = kind === "prices" || kind.endsWith("returns");
  const inPercent = ofValue && units === "fractions";
  const title = { money: "Amount", shares: "Shares", percent: "Weight, %" }[units] ?? "Weight";
  const columns: GridColumn<Row>[] = [
    { key: "series", title: "Series", type: "label" },
    { key: "weight", title, type: inPercent ? "percent" : "number", placeholder: "not held" },
  ];
  const total = ofValue
    ? format.percent(totalOf(weights) / (units === "percent" ? 100 : 1))
    : format.number(totalOf(weights));
  const rows = order.current.names.map((series) => ({ series, weight: shown(series) }));
  return (
    <EditableGrid
      title="Holdings"
      note="Negative for a short. All series are taken to be in one currency."
      columns={columns}
      rows={rows}
      onChange={edit}
      onPasteTable={(content) => app.files.open([{ name: "pasted weights", content }])}
      pageSize={8}
    >
      <div class="row portfolio-total">
        {ofValue && (
          <Segments
            label="What the weights count"
            value={carriesValue(units) ? units : "fractions"}
            options={unitChoices.filter((choice) => choice.value !== "shares" || kind === "prices")}
            onChange={convert}
          />
        )}
        <p class="note">
          {format.plural(heldIn(portfolio).length, "holding")}
          {units !== "shares" && `, adding up to ${units === "money" ? format.money(totalOf(weights)) : total}`}
        </p>
      </div>
      {conversion.error && <ProblemNotice error={conversion.error} />}
      <div class="row">
        <Button onClick={equalise}>Equal weights</Button>
        <FileButton onFiles={app.files.open}>Open weights</FileButton>
        <FileButton onFiles={app.files.add}>Add series</FileButton>
      </div>
    </EditableGrid>
  );
}
