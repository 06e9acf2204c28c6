import { Empty } from "../../kit";

export function BacktestView() {
  return <Empty title="Backtest" text="Nothing to show." />;
}
