import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Icon, type IconName } from "./icon";
import { type Explained, Term } from "./term";

export interface PanelProps {
  title: string;
  /** A line under the title that says how to read the panel. */
  note?: ComponentChildren;
  /** Small controls beside the title. */
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

/** A titled card. Tables and charts are panels already; inside another panel they lose their border. */
export function Panel({ title, note, actions, children }: PanelProps) {
  return (
    <section class="panel">
      <header class="panel-head">
        <h2>{title}</h2>
        {actions && <div class="panel-actions">{actions}</div>}
        {note && <p class="note">{note}</p>}
      </header>
      {children}
    </section>
  );
}

/** What a view shows until it has what it needs. The children are the buttons that would supply it. */
export function Empty({ title, text, children }: { title: string; text: string; children?: ComponentChildren }) {
  return (
    <section class="panel empty">
      <h2>{title}</h2>
      <p>{text}</p>
      {children && <div class="row">{children}</div>}
    </section>
  );
}

/** Content that is folded away. It is not rendered until opened, so its calculations wait too. */
export function Fold(props: { title: ComponentChildren; open?: boolean; children: ComponentChildren }) {
  const [open, setOpen] = useState(props.open ?? false);
  return (
    <details class="fold" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{props.title}</summary>
      {open && <div class="stack">{props.children}</div>}
    </details>
  );
}

/** A row of key figures, each a Stat. */
export function Stats({ children }: { children: ComponentChildren }) {
  return <dl class="stats">{children}</dl>;
}

export function Stat(props: Explained & { label: string; note?: ComponentChildren; children: ComponentChildren }) {
  return (
    <div>
      <dt>
        <Term term={props.term} hint={props.hint}>
          {props.label}
        </Term>
      </dt>
      <dd class="stat-value">{props.children}</dd>
      {props.note && <dd class="note">{props.note}</dd>}
    </div>
  );
}

export type Tone = "good" | "caution" | "bad" | "accent" | "plain";

const signs: Partial<Record<Tone, IconName>> = { good: "check", caution: "warning", bad: "close" };

/** A short verdict. Good, caution and bad carry a sign too, so that colour is never the only cue. */
export function Badge({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }) {
  const sign = signs[tone];
  return (
    <span class={`badge tone-${tone}`}>
      {sign && <Icon name={sign} />}
      {children}
    </span>
  );
}

/** A sentence or two that the user should not miss. */
export function Notice({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }) {
  return (
    <div class={`notice tone-${tone}`} role={tone === "bad" ? "alert" : undefined}>
      <Icon name={tone === "bad" ? "warning" : (signs[tone] ?? "info")} />
      <div class="stack tight">{typeof children === "string" ? <p>{children}</p> : children}</div>
    </div>
  );
}
