import type { ComponentChildren } from "preact";
import { useContext, useState } from "preact/hooks";
import type { Scenario, StressResult } from "tailgauge";
import { isRate } from "../../../sdk/rates";
import {
  Button,
  Chart,
  DateField,
  Field,
  FileButton,
  format,
  NumberField,
  Panel,
  Paper,
  type Problem,
  ProblemNotice,
  SegmentsField,
  SelectField,
  SliderField,
  useApp,
} from "../../kit";
import { bytesOf } from "../../state/files";
import { problemOf } from "../../state/runs";
import { useSeriesNames } from "../options/use-book";

/** The buttons that start a scenario. Each begins as one that runs. */
export function NewScenario({ result, onAdd }: { result: StressResult; onAdd: (scenarios: Scenario[]) => void }) {
  const app = useApp();
  const [error, setError] = useState<Problem>();
  const [first] = result.factors;
  const worst = result.rows.filter(({ from }) => from).toSorted((a, b) => (a.profit ?? 0) - (b.profit ?? 0))[0];
  if (useContext(Paper) || !first) return null;
  const add = (noun: string, scenario: Partial<Scenario>) => {
    let number = 1;
    while (app.scenarios.value.some(({ name }) => name === `${noun} ${number}`)) number++;
    onAdd([{ name: `${noun} ${number}`, ...scenario }]);
  };
  const open = async ([file]: File[]) => {
    setError(undefined);
    try {
      if (!file) return;
      const rates = app.table.value?.series.filter(({ kind }) => isRate(kind)).map(({ name }) => name);
      const read = await (await app.engine()).readScenarios(
        { name: file.name, content: await bytesOf(file) },
        { rates },
      );
      onAdd(read.scenarios);
    } catch (cause) {
      setError(problemOf(cause));
    }
  };
  const loss = Math.abs(result.rows.find(({ kind }) => kind === "tail")?.profit ?? 0) * 5 || 1;
  return (
    <>
      <div class="row">
        <Button icon="plus" onClick={() => add("Shock", { shocks: { [first.name]: first.inPoints ? 1 : -0.2 } })}>
          Shock factors
        </Button>
        {worst && (
          <Button icon="plus" onClick={() => add("Replay", { from: worst.from, to: worst.to })}>
            Replay two dates
          </Button>
        )}
        <Button
          icon="plus"
          onClick={() => add("Reverse test", { reverse: first.name, loss: Number(loss.toPrecision(1)) })}
        >
          Reverse test
        </Button>
        <FileButton onFiles={open}>Open scenarios</FileButton>
      </div>
      {error && <ProblemNotice error={{ ...error, choices: undefined }} />}
    </>
  );
}

interface EditorProps {
  scenario: Scenario;
  result: StressResult;
  onChange: (scenario: Scenario) => void;
}

export function Editor({ onRemove, ...props }: EditorProps & { onRemove: () => void }) {
  const { scenario, onChange } = props;
  if (useContext(Paper)) return null;
  const Terms = scenario.reverse ? Reverse : "from" in scenario || "to" in scenario ? Replay : Shocks;
  const name = (
    <Field label="Name">
      {(id) => (
        <input
          class="input"
          autocomplete="off"
          aria-labelledby={id}
          value={scenario.name}
          onChange={({ currentTarget }) => onChange({ ...scenario, name: currentTarget.value })}
        />
      )}
    </Field>
  );
  return (
    <Panel
      title="Your scenario"
      actions={
        <Button kind="quiet" icon="close" onClick={onRemove}>
          Remove
        </Button>
      }
    >
      <Terms {...props}>{name}</Terms>
    </Panel>
  );
}

type TermsProps = EditorProps & { children: ComponentChildren };

function Replay({ scenario, result, onChange, children }: TermsProps) {
  const table = useApp().table.value;
  const names = useSeriesNames();
  const [chosen, choose] = useState(result.factors[0]?.name);
  const series = table?.series.find(({ name }) => name === chosen) ?? table?.series[0];
  const { from = "", to = "" } = scenario;
  const rows = [...(series?.values.keys() ?? [])].filter((t) => Number.isFinite(series?.values[t]));
  const [dates, values] = [rows.flatMap((t) => table?.dates?.[t] ?? []), rows.map((t) => series?.values[t])];
  return (
    <>
      <div class="fields">
        {children}
        <DateField label="From" value={from} onChange={(date = "") => onChange({ ...scenario, from: date })} />
        <DateField label="To" value={to} onChange={(date = "") => onChange({ ...scenario, to: date })} />
      </div>
      {series && dates.length > 0 && (
        <Chart
          title="Or drag across the dates"
          actions={<SelectField label="Series" value={series.name} options={names} onChange={choose} />}
          x={{ label: "Date", dates }}
          y={{ label: series.name, format: format.brief }}
          height={200}
          traces={[
            { label: series.name, y: values, colour: "faint" },
            {
              label: "Replayed",
              y: dates.map((date, t) => (date >= from && date <= to ? values[t] : null)),
              colour: "bad",
              width: 2.5,
            },
          ]}
          onSelect={(first, last) => onChange({ ...scenario, from: String(first), to: String(last) })}
        />
      )}
    </>
  );
}

function Others({ scenario, onChange }: EditorProps) {
  return (
    <SegmentsField
      label="The other factors"
      hint="Predicted: each moves as it has tended to when the shocked ones moved, by regression on the history."
      value={scenario.others ?? "predicted"}
      options={[
        { value: "predicted", label: "Predicted" },
        { value: "unchanged", label: "Unchanged" },
      ]}
      onChange={(others) => onChange({ ...scenario, others })}
    />
  );
}

function Reverse({ children, ...props }: TermsProps) {
  const { scenario, result, onChange } = props;
  return (
    <div class="fields">
      {children}
      <SelectField
        label="Series that moves"
        value={scenario.reverse ?? ""}
        options={useSeriesNames()}
        onChange={(reverse) => onChange({ ...scenario, reverse })}
      />
      <NumberField
        label="Loss to reach"
        required
        min={0}
        percent={result.unit === "fraction"}
        value={scenario.loss}
        onChange={(loss) => onChange({ ...scenario, loss })}
      />
      <Others {...props} />
    </div>
  );
}

const curveName = (currency: string) => (currency === "*" ? "The yield curve" : `The ${currency} yield curve`);

function Shocks({ children, ...props }: TermsProps) {
  const { scenario, result, onChange } = props;
  const app = useApp();
  const names = useSeriesNames();
  const isInPoints = (name: string) =>
    result.factors.find((factor) => factor.name === name)?.inPoints ??
    (!result.factors.some((factor) => factor.name === name) &&
      isRate(app.table.value?.series.find((series) => series.name === name)?.kind));
  const targets = [
    ...[...new Set([...result.factors.flatMap(({ curve }) => curve ?? []), ...Object.keys(scenario.curves ?? {})])].map(
      (name) => ({ field: "curves" as const, name, label: curveName(name), inPoints: true }),
    ),
    ...[...new Set([...result.factors.map(({ name }) => name), ...names, ...Object.keys(scenario.shocks ?? {})])].map(
      (name) => ({ field: "shocks" as const, name, label: name, inPoints: isInPoints(name) }),
    ),
  ];
  type Target = (typeof targets)[number];
  const isShocked = ({ field, name }: Target) => Object.hasOwn(scenario[field] ?? {}, name);
  const set = ({ field, name }: Target, size?: number) => {
    const { [name]: _, ...others } = scenario[field] ?? {};
    onChange({ ...scenario, [field]: size === undefined ? others : { ...scenario[field], [name]: size } });
  };
  const free = targets.filter((target) => !isShocked(target));
  const add = (place: number) => free[place] && set(free[place], free[place].inPoints ? 1 : -0.1);
  return (
    <>
      <div class="fields">
        {children}
        <SelectField
          label="Add a factor"
          value={-1}
          options={[{ value: -1, label: "Choose…" }, ...free.map(({ label }, value) => ({ value, label }))]}
          onChange={add}
        />
        <Others {...props} />
        {result.warnings.some(({ code }) => code === "assumed-vol" || code === "no-vol-risk") && (
          <NumberField
            label="Volatility, change"
            hint="For options with no volatility series: 50% makes 20% a year into 30%. Left empty, it follows from the prices."
            percent
            placeholder="Assumed"
            min={-1}
            max={9}
            value={scenario.volatility}
            onChange={(volatility) => onChange({ ...scenario, volatility })}
          />
        )}
      </div>
      <div class="stress-shocks">
        {targets.filter(isShocked).map((target) => (
          <div key={`${target.field} ${target.name}`}>
            <SliderField
              label={`${target.label}, ${target.inPoints ? "basis points" : "%"}`}
              value={Number((100 * (scenario[target.field]?.[target.name] ?? 0)).toPrecision(12))}
              {...(target.inPoints ? { min: -300, max: 300, step: 5 } : { min: -60, max: 60, step: 1 })}
              onChange={(size) => set(target, size / 100)}
            />
            <Button kind="quiet" icon="close" label={`Do not shock ${target.label}`} onClick={() => set(target)} />
          </div>
        ))}
      </div>
    </>
  );
}
