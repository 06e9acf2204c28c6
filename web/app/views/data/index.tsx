import { Empty } from "../../kit";

export function DataSourcesView() {
  return <Empty title="Data" text="Nothing to show." />;
}
