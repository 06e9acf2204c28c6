import type { ComponentChildren } from "preact";
import type { OptimizeResult } from "tailgauge";
import {
  Button,
  Chart,
  type Column,
  format,
  Notice,
  Outcome,
  ProblemNotice,
  Reproduce,
  SelectField,
  Table,
  useApp,
  useRun,
  useViewData,
  useWindow,
  Warnings,
} from "../../kit";
import { pick } from "../../state/settings";
import type { Portfolio } from "../../state/workspace";
import { useChoice } from "./choice";
import { useConversion } from "./weights";

/** Risk against one weight, and the long-only weights of least risk. */
export function LeastRisk({ model }: { model?: string }) {
  const app = useApp();
  const { measure, level } = useChoice();
  const [kept, keep] = useViewData("portfolio", { sweep: "" });
  const names = Object.keys(app.portfolio.value.weights);
  const sweep = names.includes(kept.sweep) ? kept.sweep : (names[0] ?? "");
  const window = useWindow("portfolio");
  const run = useRun(
    "optimize",
    model !== undefined &&
      window && {
        ...app.history(),
        ...app.holding("portfolio"),
        ...app.fitting("portfolio"),
        ...pick(app.settings.value, "horizon", "paths", "seed"),
        ...window,
        ...{ model, measure, confidence: level, sweep },
      },
  );
  return (
    <Outcome run={run} doing="Searching for the least risk">
      {(result) => (
        <div class="columns">
          <Sweep result={result}>
            <SelectField label="Vary" value={sweep} options={names} onChange={(name) => keep({ sweep: name })} />
          </Sweep>
          <Optimum result={result} fresh={Boolean(run.fresh)}>
            <Reproduce run={run} />
          </Optimum>
        </div>
      )}
    </Outcome>
  );
}

interface Props {
  result: OptimizeResult;
  children: ComponentChildren;
}

function Sweep({ result: { sweep, current, unit, model, confidence }, children }: Props) {
  const level = format.level(confidence);
  const now = current?.weights[sweep.series];
  return (
    <Chart
      title="Risk against one weight"
      note="The other holdings keep their proportions, and the weights add up to 100%."
      x={{ label: `Weight of ${sweep.series}`, values: sweep.weights, format: format.percentTo(0) }}
      y={{ label: "Loss", format: format.inUnit(unit) }}
      traces={[
        { label: `ES ${level}`, y: sweep.es, model, dashed: false },
        { label: `VaR ${level}`, y: sweep.var, model, dashed: true },
      ]}
      markers={now !== undefined && now >= 0 && now <= 1 ? [{ x: now, label: "Now" }] : []}
      actions={children}
    />
  );
}

/** Warnings about the fit stand at the top of the view; these are about the search. */
const ofSearch = ["search-limit", "fitted-to-weights", "repaired-correlation"];

function Optimum({ result, fresh, children }: Props & { fresh: boolean }) {
  const app = useApp();
  const { measure, title } = useChoice();
  const [{ before, after }, keep] = useViewData<{ before?: Portfolio; after?: Portfolio }>("portfolio", {});
  const conversion = useConversion();
  const { weights, current, unit } = result;
  const [least, now] = [result[measure], current?.[measure]];
  if (least === null)
    return <Notice tone="caution">{`There are no least-risk weights. ${result.reason ?? ""}`}</Notice>;

  const portfolio = app.portfolio.value;
  const apply = () =>
    conversion.convert(portfolio.units, weights, (next) => {
      app.portfolio.value = next;
      keep({ before: portfolio, after: next });
    });
  const undo = (earlier: Portfolio) => {
    app.portfolio.value = earlier;
  };
  const [show, share] = [format.inUnit(unit), format.percentTo(1)];
  const columns: Column<string>[] = [
    { title: "Series", value: (name) => name },
    { title: "Least risk", format: share, value: (name) => weights[name], bar: () => "accent" },
    ...(current ? [{ title: "Now", format: share, value: (name: string) => current.weights[name] }] : []),
  ];
  const rows = Object.keys(weights).toSorted((a, b) => (weights[b] ?? 0) - (weights[a] ?? 0));
  const change = typeof now === "number" ? `from ${show(now)} to ${show(least)}` : `to ${show(least)}`;
  return (
    <Table
      title="Least-risk weights"
      note={`Long only, adding up to 100%. They take the ${title} ${change}, as fitted to the past and before trading costs.`}
      columns={columns}
      rows={rows}
      pageSize={8}
    >
      <Warnings warnings={result.warnings.filter(({ code }) => ofSearch.includes(code))} />
      {conversion.error && <ProblemNotice error={conversion.error} />}
      <div class="row">
        {before && after === portfolio ? (
          <Button onClick={() => undo(before)}>Go back to my weights</Button>
        ) : (
          <Button onClick={apply} disabled={!fresh}>
            Use these weights
          </Button>
        )}
      </div>
      {children}
    </Table>
  );
}
