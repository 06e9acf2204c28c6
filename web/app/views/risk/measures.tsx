import type { RiskRow } from "tailgauge";
import { format, Stat, Stats, Term, useApp } from "../../kit";
import { type Figures, type Pair, pairsOf } from "./figures";

/** The headline's two figures under their usual names. */
export function Measures({ pair, unit }: { pair: Pair; unit: string }) {
  return (
    <Stats>
      <Measure measure="var" row={pair.forVaR} unit={unit} />
      <Measure measure="es" row={pair.forES} unit={unit} />
    </Stats>
  );
}

/** The same two figures in the worst stretch of the whole history. */
export function Stressed({ figures: { stressed, unit, step } }: { figures: Figures }) {
  const [pair] = pairsOf(stressed?.rows ?? [], useApp().settings.value);
  if (!stressed || !pair) return null;
  const { from, to, observations } = stressed;
  return (
    <div class="stack tight">
      <h3>
        <Term term="stressed">Stressed</Term>: the worst {format.plural(observations, step)}
      </h3>
      <Measures pair={pair} unit={unit} />
      {from && to && <p class="note">{`${format.date(from)} to ${format.date(to)}`}</p>}
    </div>
  );
}

function Measure({ measure, row, unit }: { measure: "var" | "es"; row: RiskRow; unit: string }) {
  const [size, amount, error] = [row[measure], row[`${measure}Amount`], row[`${measure}Error`]];
  const show = format.inUnit(unit);
  const details = (
    <>
      {amount !== null && unit !== "money" && <div>{format.money(amount)}</div>}
      {typeof error === "number" && <Term term="standardError">± {show(error)}</Term>}
    </>
  );
  return (
    <Stat label={`${measure === "var" ? "VaR" : "ES"} ${format.level(row.confidence)}`} term={measure} note={details}>
      {size === null ? "–" : show(size)}
    </Stat>
  );
}
