import { format, useApp, useRun, useWindow } from "../../kit";
import { useAnswer } from "./use-answer";

interface LeadProps {
  /** The model whose figure stands beside this note. */
  model: string;
  measure: "var" | "es";
  onPick: (model: string) => void;
}

/** Reconciles a portfolio's figure under some model with the one that the Risk view leads with. */
export function PortfolioLead({ model, measure, onPick }: LeadProps) {
  const app = useApp();
  const settings = app.settings.value;
  const window = useWindow("portfolio");
  const { fresh } = useRun("risk", window && { ...app.riskRequest("portfolio"), ...window });
  const { answer } = useAnswer("portfolio", fresh, settings.horizon);
  const figure = measure === "var" ? answer?.forVaR.var : answer?.forES.es;
  if (!fresh || !answer || typeof figure !== "number") return null;
  if (answer.model === model) return <p class="note">This is the model that the Risk view leads with.</p>;
  const tested = answer.status === "least-bad" ? "the least bad in the backtest" : "which the backtest recommends";
  const why = answer.basis === "recommended" ? tested : answer.basis === "chosen" ? "your choice" : "its default";
  return (
    <p class="note" data-testid="risk-lead">
      The Risk view gives {format.inUnit(fresh.unit)(figure)}, under “{answer.label}”, {why}.{" "}
      <button type="button" class="link" onClick={() => onPick(answer.model)}>
        Split that figure instead
      </button>
    </p>
  );
}
