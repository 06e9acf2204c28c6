import { Empty } from "../../kit";

export function OptionsView() {
  return <Empty title="Options" text="Nothing to show." />;
}
