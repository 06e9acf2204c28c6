import { type Column, format, ModelName, Panel, Stat, Stats, Table, Warnings, warningsOf } from "../../kit";
import { isOption } from "../../state/workspace";
import { SinceLastSave } from "../risk/change";
import { Headline } from "../risk/headline";
import { Standing } from "../risk/trust";
import { type Figures, moneyFor, type ResultProps, signed, span, useFigures } from "./shown";
import { VolatilityOffer } from "./volatility";

/** The book's risk in words, with the facts that it rests on. */
export function Answer({ result }: ResultProps) {
  const { headline, answer } = useFigures(result);
  const why = answer?.grounds ?? "";
  const own = warningsOf(result.warnings, headline?.model).map((warning) => ({ ...warning, models: undefined }));
  const { asOf, historyEnd, observations, step, value } = result;
  const hasOptions = result.positions?.some(isOption) ?? true;
  const history = `${format.plural(observations, step)} of history${historyEnd ? ` to ${format.date(historyEnd)}` : ""}`;
  return (
    <>
      <Panel title="Risk" note={headline && `${headline.label}, on ${history}. ${why}`}>
        {answer && <Headline answer={answer} />}
        {answer && (
          <div class="row">
            <Standing answer={answer} />
            <span class="note">{answer.record?.summary}</span>
          </div>
        )}
        <Stats>
          {value !== null && (
            <Stat
              label={`Value${result.baseCurrency ? `, ${result.baseCurrency}` : ""}`}
              hint="The sum of the positions at model prices, with bonds' accrued interest; below zero if they are net short."
              note={[asOf && `On ${format.date(asOf)}`, hasOptions && `interest at ${format.level(result.rate)}`]
                .filter(Boolean)
                .join(", ")}
            >
              {format.money(value)}
            </Stat>
          )}
          {hasOptions && (
            <Stat
              label="Time decay"
              hint="The profit from theta alone, if nothing moves."
              note={`Over ${span(result)}`}
            >
              {signed(format.money)(result.decay)}
            </Stat>
          )}
        </Stats>
        <Warnings warnings={[...own, ...warningsOf(result.warnings)]} />
        <VolatilityOffer />
        {result.notes.length > 0 && <p class="note">{result.notes.join(" ")}</p>}
      </Panel>
      <SinceLastSave answer={answer} />
    </>
  );
}

/** A gap of this size takes the full tint. */
const glaringGap = 0.5;

export function Methods({ result }: ResultProps) {
  const { all, reference, headline, confidence, esConfidence } = useFigures(result);
  const money = moneyFor(all.map(({ atEs }) => atEs?.es));
  const [atVar, atEs] = [`VaR ${format.level(confidence)}`, `ES ${format.level(esConfidence)}`];
  const exact = ({ atVar }: Figures) => atVar?.reason ?? "Not simulated, so it has no simulation error.";
  const measured = all.some((figures) => typeof figures.atVar?.varGap === "number");
  const gap = (title: string, of: (figures: Figures) => number | null | undefined): Column<Figures>[] => {
    const column: Column<Figures> = {
      title,
      hint: `How far the figure is from that of ${reference?.label}. The blend also follows today’s volatility, so its gap is no error.`,
      value: of,
      format: signed(format.percentTo(1)),
      shade: (figures) => (of(figures) ?? 0) / glaringGap,
      reason: (figures) =>
        figures === reference ? "The others are measured against this one." : figures.atVar?.reason,
    };
    return measured ? [column] : [];
  };
  const interval = "The simulation's 95% interval for the VaR. It leaves out the error of a short history.";
  const columns: Column<Figures>[] = [
    {
      title: "Method",
      value: ({ label }) => label,
      render: ({ model, label }) => <ModelName model={model} label={label} warnings={result.warnings} />,
    },
    { title: atVar, term: "var", value: (f) => f.atVar?.var, format: money, reason: exact },
    ...gap("VaR gap", (f) => f.atVar?.varGap),
    { title: atEs, term: "es", value: (f) => f.atEs?.es, format: money, reason: exact },
    ...gap("ES gap", (f) => f.atEs?.esGap),
    { title: "VaR from", hint: interval, value: (f) => f.atVar?.varLow, format: money, reason: exact },
    { title: "VaR to", hint: interval, value: (f) => f.atVar?.varHigh, format: money, reason: exact },
    {
      title: "ES error",
      term: "standardError",
      value: (f) => f.atEs?.esError,
      format: money,
      reason: exact,
    },
  ];
  return (
    <Table
      title="Methods side by side"
      note={
        measured &&
        `Gaps are to ${reference?.label}. The normal methods and Delta-Gamma-Q do not keep fat tails, so they tend to fall short, most of all on short options.`
      }
      columns={columns}
      rows={all}
      highlight={(figures) => figures === headline}
    />
  );
}
