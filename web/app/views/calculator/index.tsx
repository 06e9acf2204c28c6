import { Empty } from "../../kit";

export function CalculatorView() {
  return <Empty title="Calculator" text="Nothing to show." />;
}
