import { DateField, SelectField } from "../../kit";

/** The dates to test; an open end is undefined. */
export interface Period {
  from?: string;
  to?: string;
}

const crises = [
  { label: "Dot-com bust, 2000–02", from: "2000-03-01", to: "2002-12-31" },
  { label: "Financial crisis, 2007–09", from: "2007-07-01", to: "2009-06-30" },
  { label: "Euro crisis, 2010–12", from: "2010-04-01", to: "2012-12-31" },
  { label: "Pandemic, 2020", from: "2020-01-01", to: "2020-12-31" },
];

/** The usual periods that these dates cover. */
function presetsFor(dates: readonly string[]): (Period & { label: string })[] {
  const [first = "", last = ""] = [dates[0], dates.at(-1)];
  const recent = [1, 2, 5].map((years) => ({
    label: years === 1 ? "Last year" : `Last ${years} years`,
    from: `${Number(last.slice(0, 4)) - years}${last.slice(4, 10).replace("-02-29", "-02-28")}`,
  }));
  const covered = ({ from = "", to = last }: Period) => from > first && to <= last;
  return [{ label: "Whole test" }, ...recent.filter(covered), ...crises.filter(covered)];
}

export function PeriodFields(props: { period: Period; dates: readonly string[]; onChange: (period: Period) => void }) {
  const { period, dates, onChange } = props;
  const presets = presetsFor(dates);
  const chosen = presets.find(({ from, to }) => from === period.from && to === period.to);
  const [min, max] = [dates[0]?.slice(0, 10), dates.at(-1)?.slice(0, 10)];
  return (
    <div class="backtest-period">
      <SelectField
        label="Period"
        hint="Tests these dates alone. Each forecast is still fitted to the window before its day."
        value={chosen?.label ?? "Chosen dates"}
        options={presets.map(({ label }) => label)}
        onChange={(label) => {
          const { from, to } = presets.find((preset) => preset.label === label) ?? period;
          onChange({ from, to });
        }}
      />
      <DateField label="First day" value={period.from} {...{ min, max }} onChange={(from) => onChange({ from })} />
      <DateField label="Last day" value={period.to} {...{ min, max }} onChange={(to) => onChange({ to })} />
    </div>
  );
}
