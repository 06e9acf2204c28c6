import type { Warning } from "tailgauge";
import { useApp } from "../state/context";
import { Button } from "./button";
import { cssColour, hues } from "./colour";
import { list, plural } from "./format";
import { Icon } from "./icon";
import { Fold, Notice } from "./layout";
import { inPageWords, type Message } from "./message";
import { useFix } from "./outcome";
import { Term } from "./term";

const mostShown = 3;

function WarningNotice({ warning }: { warning: Warning }) {
  const app = useApp();
  const { fix, apply } = useFix(warning.fix);
  const quotedLabel = (model: string) => `“${app.models.value.label(model, app.focus.value)}”`;
  return (
    <Notice tone="caution">
      <p>
        {warning.models && <strong>{list(warning.models.map(quotedLabel))}: </strong>}
        {inPageWords(warning, { buttons: Boolean(fix) })}
      </p>
      {fix && (
        <div class="row remedies">
          <Button onClick={() => apply(fix.set)}>{fix.label}</Button>
        </div>
      )}
    </Notice>
  );
}

/** Warnings in full, each naming the models that it concerns. Put them next to the figures that they qualify. */
export function Warnings({ warnings }: { warnings: readonly Warning[] }) {
  if (warnings.length === 0) return null;
  const notices = warnings
    .filter(({ minor }) => !minor)
    .map((warning, i) => <WarningNotice key={i} warning={warning} />);
  const folded = notices.length > mostShown + 1 ? notices.splice(mostShown) : [];
  return (
    <div class="stack tight">
      {notices}
      {folded.length > 0 && <Fold title={plural(folded.length, "more warning")}>{folded}</Fold>}
      {warnings.map(
        (warning, i) =>
          warning.minor && (
            <p key={i} class="note">
              {inPageWords(warning)}
            </p>
          ),
      )}
    </div>
  );
}

/** The warnings that concern one model in particular, or with no model, those that concern them all. */
export const warningsOf = (warnings: readonly Warning[], model?: string) =>
  warnings.filter((warning) => (model === undefined ? !warning.models : warning.models?.includes(model)));

/** A small sign, for a table cell, that gives warnings on hover and on focus. */
export function Flag({ warnings }: { warnings: readonly Message[] }) {
  if (warnings.length === 0) return null;
  return (
    <Term
      class="bare flag"
      label={plural(warnings.length, "warning")}
      hint={warnings.map((w) => inPageWords(w)).join("\n\n")}
    >
      <Icon name="warning" />
    </Term>
  );
}

interface ModelNameProps {
  model: string;
  /** The name that the result gives it, which says how it was filtered. */
  label?: string;
  /** A result's warnings; those of this model are flagged. */
  warnings?: readonly Warning[];
}

/** A model's colour and its name, which explains itself. */
export function ModelName({ model, label, warnings = [] }: ModelNameProps) {
  const app = useApp();
  const [models, subject] = [app.models.value, app.focus.value];
  return (
    <span class="model-name">
      <Swatch hue={models.hue(model)} />
      <Term class="bare" hint={models.summary(model, subject)}>
        {label ?? models.label(model, subject)}
      </Term>
      <Flag warnings={warningsOf(warnings, model)} />
    </span>
  );
}

/** Beyond the palette the hues repeat, hollow here and dashed in charts. */
export function Swatch({ hue }: { hue: number }) {
  return <span class={hue < hues ? "swatch" : "swatch hollow"} style={{ color: cssColour(hue) }} />;
}
