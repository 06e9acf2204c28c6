import { useContext } from "preact/hooks";
import { useApp, useViewSettings } from "../../kit";
import { Paper } from "../../kit/paper";
import type { Pair } from "./figures";

/** The models that say most beside the headline's: the papers' own, and those of a spreadsheet or a textbook. */
const telling = {
  series: ["gc-ml", "plain-historical", "plain-normal"],
  portfolio: ["mv-t", "plain-historical", "plain-normal"],
  book: ["full-mc", "historical", "delta-normal"],
};

/** The models to show, the headline's first. Those that the user picked are all shown, and so are all in a report. */
export function useRivals(pairs: readonly Pair[], headline: string) {
  const app = useApp();
  const [{ all }, update] = useViewSettings("risk", { all: false });
  const fixed = useContext(Paper) !== undefined || app.settings.value.models !== undefined;
  const rank = ({ model, forVaR }: Pair) => (model === headline ? 0 : forVaR.lead ? 1 : 2);
  const ordered = pairs.toSorted((a, b) => rank(a) - rank(b));
  const few = ordered.filter((pair) => rank(pair) < 2 || telling[app.subject.value].includes(pair.model));
  const toggle = fixed || few.length === pairs.length ? undefined : () => update({ all: !all });
  return { shown: all || fixed ? ordered : few, count: pairs.length, toggle };
}

export type Rivals = ReturnType<typeof useRivals>;
