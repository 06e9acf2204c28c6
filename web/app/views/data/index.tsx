import { Empty } from "../../kit";

export function DataView() {
  return <Empty title="Data" text="Nothing to show." />;
}
