import { Empty } from "../../kit";

export function PortfolioView() {
  return <Empty title="Portfolio" text="Nothing to show." />;
}
