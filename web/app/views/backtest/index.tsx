import "./backtest.css";
import { Button, Empty, Segments, useApp, useViewData } from "../../kit";
import { ModelsBacktest } from "./models";
import { SuppliedForecasts } from "./supplied";

const modes = [
  { value: "models", label: "These models" },
  { value: "supplied", label: "Forecasts made elsewhere" },
];

export function BacktestView() {
  const app = useApp();
  const usual = app.loaded.value?.result.forecasts ? "supplied" : "models";
  const [{ mode }, update] = useViewData("backtest", { mode: usual });
  const subject = app.subject.value;
  const switcher = (
    <Segments label="What to test" value={mode} options={modes} onChange={(to) => update({ mode: to })} />
  );
  if (mode === "supplied") return <SuppliedForecasts switcher={switcher} />;
  if (app.ready(subject)) return <ModelsBacktest key={subject} switcher={switcher} />;
  return (
    <>
      <div class="backtest-bar">{switcher}</div>
      <Empty title="Nothing is held" text="Add positions, or pick a series under Position.">
        <Button onClick={() => app.show(subject === "book" ? "options" : "portfolio")}>Add positions</Button>
      </Empty>
    </>
  );
}
