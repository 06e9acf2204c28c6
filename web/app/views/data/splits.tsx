import type { Split } from "tailgauge";
import { EditableGrid, Fold, format, useApp, useViewData } from "../../kit";

/** The splits that every figure undoes. The rows as read stay as they are. */
export function Splits() {
  const table = useApp().table.value;
  const [{ splits }, update] = useViewData("data", { splits: [] as Split[] });
  const prices = table?.series.filter(({ kind }) => kind === "prices").map(({ name }) => name) ?? [];
  const [series, date] = [prices[0], table?.dates?.[0]];
  if (splits.length === 0 && (!series || !date)) return null;
  return (
    <Fold
      key={splits.length > 0}
      open={splits.length > 0}
      title={splits.length > 0 ? `Splits (${format.count(splits.length)} undone)` : "Splits"}
    >
      <EditableGrid
        title="Splits"
        note="Prices before the date are divided by the ratio: 4 for a 4-for-1 split, 0.1 for a 1-for-10."
        columns={[
          { key: "series", title: "Series", type: "choice", options: prices },
          { key: "date", title: "First day at the new price", type: "date" },
          { key: "ratio", title: "Ratio", type: "number" },
        ]}
        rows={splits}
        blank={() => ({ series: series ?? "", date: date ?? "", ratio: 1 })}
        onChange={(rows) => update({ splits: rows })}
      />
    </Fold>
  );
}
