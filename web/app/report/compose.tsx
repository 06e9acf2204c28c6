// A report is the page's own views, drawn out of sight on the same calculations, so that the two cannot differ.
import { signal } from "@preact/signals";
import type { ContextType } from "preact";
import { render } from "preact";
import { ViewBody } from "../frame/root";
import { Paper } from "../kit/paper";
import type { App } from "../state/app";
import { AppContext } from "../state/context";
import { jobsOf, settled } from "../state/shown";
import type { ViewName } from "../state/workspace";
import { views } from "../views";
import { Appendix } from "./appendix";
import { Summary } from "./summary";

export interface Order {
  app: App;
  title: string;
  chapters: ViewName[];
  signal: AbortSignal;
}

/** A report that is drawn, and whose calculations are over. */
export interface Draft {
  app: App;
  title: string;
  made: Date;
  element: HTMLElement;
  tables: NonNullable<ContextType<typeof Paper>>;
}

export async function compose(order: Order, write: (draft: Draft) => string): Promise<string> {
  const app: App = { ...order.app, dark: signal(false), focus: order.app.subject, jobs: signal({}) };
  const stage = Object.assign(document.createElement("div"), { className: "report-stage", inert: true });
  const draft: Draft = { app, title: order.title, made: new Date(), element: stage, tables: new Map() };
  document.body.append(stage);
  try {
    render(<Report draft={draft} chapters={order.chapters} />, stage);
    await settled(app, order.signal);
    const cancelled = jobsOf(app).filter((job) => job.state.peek().status === "cancelled");
    for (const job of cancelled) job.restart();
    await settled(app, order.signal);
    return write(draft);
  } finally {
    render(null, stage);
    stage.remove();
  }
}

function Report({ draft: { app, title, made, tables }, chapters }: { draft: Draft; chapters: ViewName[] }) {
  const simulated = app.loaded.value?.simulated ? " · simulated data" : "";
  return (
    <AppContext.Provider value={app}>
      <Paper.Provider value={tables}>
        <main class="tailgauge report" data-theme="light">
          <header>
            <h1>{title}</h1>
            <p class="note">
              Risk report by Tailgauge · {made.toLocaleString("en-GB", { dateStyle: "long", timeStyle: "long" })}
              {simulated}
            </p>
          </header>
          <section class="results stack report-summary">
            <h2 class="report-chapter">Summary</h2>
            <Summary stressed={chapters.includes("stress")} />
          </section>
          {chapters.map((name) => (
            <section key={name} class="results stack">
              <h2 class="report-chapter">{views[name].title}</h2>
              <ViewBody name={name} />
            </section>
          ))}
          <Appendix />
        </main>
      </Paper.Provider>
    </AppContext.Provider>
  );
}
