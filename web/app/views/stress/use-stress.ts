import type { StressResult } from "tailgauge";
import { useApp, useRun, useViewData } from "../../kit";
import { useGrouping } from "../positions/sources";
import type { Tested } from "./shown";

/** The proposed scenarios and the user's own, on what is held. */
export function useStress() {
  const app = useApp();
  const [subject, scenarios] = [app.subject.value, app.scenarios.value];
  const [{ market, chosen }, choose] = useViewData<{ market: string; chosen?: string | number }>("stress", {
    market: "",
    chosen: undefined,
  });
  const { groupBy } = useGrouping("stress");
  const held =
    subject === "book" ? { ...app.book.value, groupBy: app.book.value.book && groupBy } : app.holding(subject);
  const isLoaded = app.table.value?.series.some(({ name }) => name === market);
  const request = {
    ...app.history(),
    ...held,
    backfill: subject !== "series" || undefined,
    market: isLoaded ? market : undefined,
  };
  // The user's scenarios run apart, so that an edit or a mistake in one leaves the rest standing.
  const proposed = useRun("stress", { ...request, confidence: app.settings.value.confidence });
  const all = useRun("stress", scenarios.length > 0 && { ...request, scenarios });

  /** Both together, the worst first. */
  function ranked(result: StressResult): Tested[] {
    const ownRows = all.result?.rows.length === scenarios.length ? all.result : undefined;
    const tested: Tested[] = [
      ...result.rows.map((row) => ({ row, result })),
      ...scenarios.map(({ name }, own) => ({
        own,
        result: ownRows ?? result,
        row: ownRows?.rows[own] ?? { name, label: name, kind: "shock", profit: null, reason: all.error?.message },
      })),
    ];
    return tested.sort((a, b) => (a.row.profit ?? Number.MAX_VALUE) - (b.row.profit ?? Number.MAX_VALUE));
  }
  return { request, proposed, ranked, market, chosen, choose };
}
