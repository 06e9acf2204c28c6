import type { ComponentChildren } from "preact";
import { Badge, Checkbox, DateField, Fold, NumberField, SelectField, useApp } from "../kit";
import type { NumberProps } from "../kit/fields";
import { Swatch } from "../kit/warnings";
import type { Settings } from "../state/settings";

type NameOf<Value> = {
  [Name in keyof Settings]-?: NonNullable<Settings[Name]> extends Value ? Name : never;
}[keyof Settings];

/** The settings that most users never need, folded into groups that say when something inside was changed. */
export function RareSettings() {
  const subject = useApp().focus.value;
  return (
    <>
      <Group title="Models compared" holds={["models", "quantile"]}>
        <ComparedModels />
        <Choice
          name="quantile"
          label="Historical VaR"
          hint="Which of the worst outcomes the historical models take: of 500 at 99%, the sixth, the fifth, or a spreadsheet's value between them."
          options={{
            lower: "Just inside the tail",
            upper: "Last in the tail (Hull)",
            interpolated: "Interpolated (Excel)",
          }}
        />
      </Group>
      {subject !== "book" && (
        <Group title="Filter and laws" holds={["mean", "volatility", "order", "tailShare"]}>
          <p class="note">The blend has its own filters, so these bear on the other models.</p>
          <Fitting />
        </Group>
      )}
      {subject === "portfolio" && (
        <Group title="Dependence" holds={["correlation", "estimation", "marginal"]}>
          <Dependence />
        </Group>
      )}
      <Group title="History" holds={["from", "to", "kind", "changes"]}>
        <History />
      </Group>
      <Group title="Backtest" holds={["days", "refitEvery"]}>
        <Figure
          name="days"
          label="Test days"
          hint="How many of the newest days, or periods of the data, are tested. A verdict needs 250."
          whole
          min={1}
          placeholder="Up to 2,500"
        />
        <Figure
          name="refitEvery"
          label="Refit every"
          hint="The days from one estimate of the parameters to the next. Volatility moves on regardless."
          whole
          min={1}
          placeholder="1, if time allows"
        />
      </Group>
      <Group title="Simulation" holds={["paths", "seed"]}>
        <Figure
          name="paths"
          label="Paths"
          hint="How many futures a simulation draws. More are slower and more exact."
          whole
          min={100}
          placeholder="100,000"
        />
        <Figure
          name="seed"
          label="Seed"
          hint="The same seed gives the same random draws."
          whole
          min={1}
          placeholder="1"
        />
      </Group>
    </>
  );
}

function Group({ title, holds, children }: { title: string; holds: (keyof Settings)[]; children: ComponentChildren }) {
  const settings = useApp().settings.value;
  const changed = holds.some((name) => settings[name] !== undefined);
  const heading = (
    <>
      {title} {changed && <Badge tone="accent">Changed</Badge>}
    </>
  );
  return <Fold title={heading}>{children}</Fold>;
}

/** A setting with a few values, by label. The first is the engine's default, and is not stored. */
function Choice({
  name,
  options,
  ...labelled
}: {
  name: NameOf<string>;
  label: string;
  hint: string;
  options: Record<string, string>;
}) {
  const app = useApp();
  const [usual = ""] = Object.keys(options);
  return (
    <SelectField
      {...labelled}
      value={app.settings.value[name] ?? usual}
      options={Object.entries(options).map(([value, label]) => ({ value, label }))}
      onChange={(value) => app.set({ [name]: value === usual ? undefined : value })}
    />
  );
}

function Figure({ name, ...field }: { name: NameOf<number>; label: string; hint: string } & Partial<NumberProps>) {
  const app = useApp();
  return <NumberField {...field} value={app.settings.value[name]} onChange={(value) => app.set({ [name]: value })} />;
}

function ComparedModels() {
  const app = useApp();
  const catalogue = app.models.value;
  const known = catalogue.of(app.focus.value);
  const usual = known.filter((info) => info.default).map(({ name }) => name);
  const ticked = known.map(({ name }) => name).filter((name) => app.settings.value.models?.includes(name));
  const compared = ticked.length > 0 ? ticked : usual;
  const toggle = (name: string, on: boolean) => {
    const next = on ? [...compared, name] : compared.filter((other) => other !== name);
    const asUsual = next.length === 0 || next.toSorted().join() === usual.toSorted().join();
    app.set({ models: asUsual ? undefined : next });
  };
  return (
    <div>
      {known.map(({ name, label, summary }) => (
        <Checkbox key={name} checked={compared.includes(name)} onChange={(on) => toggle(name, on)}>
          <span class="model-name" title={summary}>
            <Swatch hue={catalogue.hue(name)} />
            {label}
          </span>
        </Checkbox>
      ))}
    </div>
  );
}

function Fitting() {
  const app = useApp();
  const { volatility, order = 4 } = app.settings.value;
  return (
    <>
      <Choice
        name="volatility"
        label="Volatility"
        hint="How tomorrow’s volatility follows from recent changes. GJR, EGARCH and APARCH let losses raise it more than gains."
        options={{
          garch: "GARCH(1,1)",
          gjr: "GJR-GARCH(1,1)",
          egarch: "EGARCH(1,1)",
          aparch: "APARCH(1,1)",
          ewma: "EWMA",
          constant: "Constant",
        }}
      />
      {volatility === "ewma" && (
        <Figure
          name="decay"
          label="Decay"
          hint="The weight kept on the last variance."
          min={0.5}
          max={0.9999}
          placeholder="0.94"
        />
      )}
      <Choice
        name="mean"
        label="Mean"
        hint="How tomorrow’s expected change follows from recent ones."
        options={{ ar1: "AR(1)", arma11: "ARMA(1,1)", constant: "Constant", zero: "Zero" }}
      />
      <SelectField
        label="Gram-Charlier order"
        hint="The highest term of the expansion. Order 4 fits skewness and kurtosis; higher orders need more data."
        value={order}
        options={[4, 6, 8]}
        onChange={(chosen) => app.set({ order: chosen === 4 ? undefined : chosen })}
      />
      <Figure
        name="tailShare"
        label="Extreme-value tail"
        hint="The share of the largest losses that the Pareto tail is fitted to."
        percent
        min={0.001}
        max={0.5}
        placeholder="10"
      />
    </>
  );
}

function Dependence() {
  const marginals = useApp().models.value.single;
  return (
    <>
      <Choice
        name="correlation"
        label="Correlation"
        hint="One matrix for the whole window, or Engle’s DCC, which follows recent days."
        options={{ constant: "Constant", dcc: "Dynamic (DCC)" }}
      />
      <Choice
        name="estimation"
        label="Estimation"
        hint="How the multivariate models are fitted. A joint fit takes up to five assets."
        options={{ moments: "In steps, margins by moments", ml: "In steps, margins by likelihood", joint: "Jointly" }}
      />
      <Choice
        name="marginal"
        label="Copula margins"
        hint="The model of each asset by itself, which a copula then ties together."
        options={{ "student-t": "", ...Object.fromEntries(marginals.map(({ name, label }) => [name, label])) }}
      />
    </>
  );
}

function History() {
  const app = useApp();
  const { from, to } = app.settings.value;
  const dates = app.table.value?.dates;
  const span = { min: dates?.[0]?.slice(0, 10), max: dates?.at(-1)?.slice(0, 10) };
  return (
    <>
      {(dates || from) && (
        <DateField
          label="From"
          hint="Rows before this date are left out."
          {...span}
          value={from}
          onChange={(date) => app.set({ from: date })}
        />
      )}
      {(dates || to) && (
        <DateField
          label="To"
          hint="Rows after this date are left out, so the forecast is for the period after it."
          {...span}
          value={to}
          onChange={(date) => app.set({ to: date })}
        />
      )}
      <Choice
        name="kind"
        label="The values are"
        hint="Overrides what the reader took the numbers to be."
        options={{
          "": "As read",
          prices: "Prices",
          returns: "Returns, as fractions",
          "percent-returns": "Returns, in percent",
          rates: "Rates",
          pnl: "Profit and loss",
          losses: "Losses",
        }}
      />
      <Choice
        name="changes"
        label="Changes"
        hint="How levels are differenced. Simple returns add up across holdings; absolute changes allow zero and negative levels."
        options={{
          "": "Usual for the values",
          simple: "Simple returns",
          log: "Log returns",
          absolute: "Absolute changes",
        }}
      />
    </>
  );
}
