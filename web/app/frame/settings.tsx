import { useState } from "preact/hooks";
import { Button, format, hasBook, Icon, NumberField, SegmentsField, SelectField, useApp, useWindow } from "../kit";
import { baselPair, defaultSettings, usualConfidences } from "../state/settings";
import { nameOfBook } from "../state/workspace";
import { RareSettings } from "./rare-settings";

/** The side panel. In a narrow space it folds into one line. */
export function SettingsPanel() {
  const app = useApp();
  const [open, setOpen] = useState(false);
  const { confidence, horizon = 1, value, dv01 } = app.settings.value;
  const step = app.loaded.value?.result.step || "period";
  const summary = [
    app.loaded.value?.simulated ? "Simulated" : app.focus.value === "series" && app.series.value,
    format.level(confidence),
    format.plural(horizon, step),
  ];
  const changed = Object.entries(app.settings.value).some(
    ([name, setting]) => setting !== { ...defaultSettings, value, dv01 }[name],
  );
  return (
    <section class="settings" aria-label="Settings">
      <button type="button" class="button settings-switch" aria-expanded={open} onClick={() => setOpen(!open)}>
        <Icon name="settings" />
        Settings <span class="note">{summary.filter(Boolean).join(" · ")}</span>
      </button>
      <div class="settings-body stack">
        <Position />
        <Size />
        <Confidence />
        <div class="pair">
          <NumberField
            label="Horizon"
            term="horizon"
            whole
            min={1}
            max={250}
            unit={horizon === 1 ? step : `${step}s`}
            value={horizon}
            onChange={(periods) => app.set({ horizon: periods === 1 ? undefined : periods })}
          />
          <Window />
        </div>
        <HeadlineModel />
        <RareSettings />
        {changed && (
          <Button
            onClick={() => {
              app.settings.value = { ...defaultSettings, value, dv01 };
            }}
          >
            Reset the settings
          </Button>
        )}
      </div>
    </section>
  );
}

function Position() {
  const app = useApp();
  const view = app.view.value;
  if (view === "portfolio" || view === "options") return null;
  const holdings = Object.keys(app.portfolio.value.weights).length;
  const options = (app.table.value?.series ?? []).map(({ name }) => ({ value: `:${name}`, label: name }));
  if (holdings > 0)
    options.unshift({ value: "portfolio", label: `Portfolio of ${format.plural(holdings, "holding")}` });
  if (hasBook(app.book.value) && view !== "model")
    options.unshift({ value: "book", label: nameOfBook(app.book.value) });
  const choose = (choice: string) => {
    if (choice.startsWith(":")) app.series.value = choice.slice(1);
    app.subject.value = choice === "portfolio" || choice === "book" ? choice : "series";
  };
  const subject = app.focus.value;
  return (
    <SelectField
      label="Position"
      hint="What is held: one series of the data, the weights in the Portfolio view, or the list of positions."
      value={subject === "series" ? `:${app.series.value}` : subject}
      options={options}
      onChange={choose}
    />
  );
}

const sizes = {
  value: {
    label: "Value",
    hint: "What the position is worth, in your own currency. Make it negative for a short.",
    placeholder: "Such as 250,000 or 1.5m",
  },
  dv01: {
    label: "DV01",
    hint: "The money lost when the rate rises by one basis point. Make it negative if a fall is the loss.",
    placeholder: "Money per basis point",
  },
};

function Size() {
  const app = useApp();
  const name = app.sizeOf(app.focus.value);
  if (!name) return null;
  return (
    <NumberField
      key={name}
      {...sizes[name]}
      value={app.settings.value[name]}
      onChange={(size) => app.set({ [name]: size || undefined })}
    />
  );
}

function Confidence() {
  const app = useApp();
  const { confidence, esConfidence } = app.settings.value;
  const [typing, setTyping] = useState(false);
  const basel = confidence === baselPair.confidence && esConfidence === baselPair.esConfidence;
  const other = !basel && (typing || esConfidence !== undefined || !usualConfidences.includes(confidence));
  const choose = (choice: number | string) => {
    setTyping(choice === "Other");
    if (choice === "Basel") app.set(baselPair);
    else app.set({ confidence: typeof choice === "number" ? choice : confidence, esConfidence: undefined });
  };
  return (
    <>
      <SegmentsField<number | string>
        label="Confidence"
        term="confidence"
        value={basel ? "Basel" : other ? "Other" : confidence}
        options={[...usualConfidences.map((value) => ({ value, label: format.level(value) })), "Basel", "Other"]}
        onChange={choose}
        note={basel && "Basel’s pair: VaR at 99%, ES at 97.5%."}
      />
      {other && (
        <NumberField
          label="Level"
          percent
          required
          min={0.501}
          max={0.999999}
          value={confidence}
          onChange={(level) => app.set({ confidence: level ?? confidence, esConfidence: undefined })}
        />
      )}
    </>
  );
}

function Window() {
  const app = useApp();
  const used = useWindow(app.focus.value);
  return (
    <NumberField
      label="Window"
      term="window"
      whole
      min={30}
      placeholder={used?.last ? `${format.count(used.last)} (auto)` : used ? "All (auto)" : "Auto"}
      value={app.settings.value.window}
      onChange={(window) => app.set({ window })}
    />
  );
}

function HeadlineModel() {
  const app = useApp();
  if (app.view.value !== "risk" && (app.focus.value !== "book" || app.view.value === "backtest")) return null;
  const known = app.models.value.of(app.focus.value);
  return (
    <SelectField
      label="Headline model"
      hint="The model behind the headline. Left alone, it is the one that the backtest recommends."
      value={known.find(({ name }) => name === app.settings.value.model)?.name ?? ""}
      options={[{ value: "", label: "As recommended" }, ...known.map(({ name, label }) => ({ value: name, label }))]}
      onChange={(model) => app.set({ model: model || undefined })}
    />
  );
}
