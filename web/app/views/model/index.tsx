import { Empty } from "../../kit";

export function ModelView() {
  return <Empty title="Model" text="Nothing to show." />;
}
