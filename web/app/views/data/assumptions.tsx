import { useState } from "preact/hooks";
import type { ReadNote } from "tailgauge";
import { Button, Checkbox, Fold, Panel, useApp } from "../../kit";
import type { Loaded } from "../../state/workspace";
import { Choice } from "./choice";
import { overrideRank, overrideTitle, valueLabel } from "./labels";
import { overridesOf, setKind, setOverride, withoutOverrides } from "./overrides";

/** The reader's notes on one file at a time, each beside the control that changes it. */
export function Assumptions({ loaded }: { loaded: Loaded }) {
  const app = useApp();
  const [chosen, choose] = useState<string>();
  const names = loaded.sources.map(({ name }) => name);
  const file = names.find((name) => name === chosen) ?? names[0] ?? "";
  const notes = loaded.result.notes.filter((note) => note.file === file);
  const changeable = notes.filter((note) => note.field).sort((a, b) => overrideRank(a.field) - overrideRank(b.field));
  const remarks = notes.filter((note) => !note.field).map((note) => note.message);
  const others = loaded.sources.filter(({ name }) => name !== file);
  const actions = (
    <>
      {others.length > 0 && (
        <>
          <Choice
            label="File"
            value={file}
            options={names.map((value) => ({ value, label: value }))}
            onChange={choose}
          />
          <Button kind="quiet" onClick={() => app.files.reread(withoutOverrides(loaded, file), others)}>
            Remove this file
          </Button>
        </>
      )}
      {overridesOf(loaded, file) && (
        <Button kind="quiet" onClick={() => app.files.reread(withoutOverrides(loaded, file))}>
          Undo my changes
        </Button>
      )}
    </>
  );
  // A change that the reader refuses leaves the notes as they were; a new key puts the controls back too.
  const attempt = app.files.failure.value ? "refused" : "read";
  return (
    <Panel title="What was assumed" note="Change an assumption, and the file is read again." actions={actions}>
      <ul class="data-notes" key={attempt}>
        {changeable.map((note, i) => (
          <Assumption key={i} note={note} />
        ))}
        {remarks.length > 0 && (
          <li>
            <span class="data-topic">Also</span>
            <p>{remarks.join(" ")}</p>
          </li>
        )}
      </ul>
    </Panel>
  );
}

function Assumption({ note }: { note: ReadNote }) {
  const app = useApp();
  const { file, field = "", choices = [], names = [] } = note;
  const change = (value: string) =>
    field === "kinds" ? setKind(app, file, names, value) : setOverride(app, file, field, value);
  return (
    <li>
      <span class="data-topic">{overrideTitle(field)}</span>
      <p>{note.message}</p>
      {field === "columns"
        ? choices.length > 1 && (
            <Columns all={choices} used={names} onChange={(used) => setOverride(app, file, field, used)} />
          )
        : choices.length > 1 && (
            <Choice
              label={overrideTitle(field)}
              value={note.value ?? ""}
              options={choices.map((value) => ({ value, label: valueLabel(field, value) }))}
              onChange={change}
            />
          )}
    </li>
  );
}

const mostUnfolded = 12;

function Columns({ all, used, onChange }: { all: string[]; used: string[]; onChange: (used: string[]) => void }) {
  const ticked = new Set(used);
  const toggle = (name: string, on: boolean) => onChange(all.filter((one) => (one === name ? on : ticked.has(one))));
  const boxes = (
    <fieldset class="data-ticks" aria-label="Columns to read">
      {all.map((name) => (
        <Checkbox key={name} checked={ticked.has(name)} onChange={(on) => toggle(name, on)}>
          {name}
        </Checkbox>
      ))}
    </fieldset>
  );
  return (
    <div class="data-wide">
      {all.length > mostUnfolded ? <Fold title={`Choose among ${all.length} columns`}>{boxes}</Fold> : boxes}
    </div>
  );
}
