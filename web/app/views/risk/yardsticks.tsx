import type { RiskRow } from "tailgauge";
import { format, Stat, Stats, useApp } from "../../kit";
import { type Answer, type Figures, pairsOf } from "./answer";

/** The headline's two figures by name, and under them the same in the worst stretch of the history. */
export function Yardsticks({ figures, answer }: { figures: Figures; answer: Answer }) {
  const { stressed, unit } = figures;
  const [worst] = pairsOf(stressed?.rows ?? [], useApp().settings.value);
  const stretch = stressed?.from && stressed.to ? `, ${format.date(stressed.from)} to ${format.date(stressed.to)}` : "";
  return (
    <div class="stack tight risk-yardsticks">
      <Stats>
        <Measure name="VaR" measure="var" row={answer.forVaR} unit={unit} />
        <Measure name="ES" measure="es" row={answer.forES} unit={unit} />
        {worst && <Measure name="Stressed VaR" measure="var" row={worst.forVaR} unit={unit} stressed />}
        {worst && <Measure name="Stressed ES" measure="es" row={worst.forES} unit={unit} stressed />}
      </Stats>
      {stressed && (
        <p class="note">
          Stressed: the worst {format.plural(stressed.observations, figures.step)}
          {stretch}.
        </p>
      )}
    </div>
  );
}

function Measure(props: { name: string; measure: "var" | "es"; row: RiskRow; unit: string; stressed?: boolean }) {
  const { measure, row, unit } = props;
  const [size, amount, error] = [row[measure], row[`${measure}Amount`], row[`${measure}Error`]];
  const show = format.inUnit(unit);
  const details = [
    amount !== null && unit !== "money" && format.money(amount),
    typeof error === "number" && `± ${show(error)} from simulation`,
  ];
  return (
    <Stat
      label={`${props.name} ${format.level(row.confidence)}`}
      term={props.stressed ? "stressed" : measure}
      note={details.filter(Boolean).join(", ")}
    >
      {size === null ? "–" : show(size)}
    </Stat>
  );
}
