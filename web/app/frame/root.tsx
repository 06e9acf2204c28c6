import "../styles/index.css";
import "./frame.css";
import type { ComponentChildren } from "preact";
import { useErrorBoundary, useLayoutEffect, useState } from "preact/hooks";
import { Button, Notice, ProblemNotice, useRun } from "../kit";
import type { App } from "../state/app";
import { AppContext, useApp } from "../state/context";
import { catalogueOf } from "../state/models";
import type { ViewName } from "../state/workspace";
import { views } from "../views";

/**
 * The element that a calculator lives in: it gives its children the state and the theme, and takes dropped files.
 * Spelling is not checked in it, since some browsers send what is typed to a service for that.
 */
export function Root({ app, children }: { app: App; children: ComponentChildren }) {
  const [dragging, setDragging] = useState(false);
  useLayoutEffect(() => {
    const query = matchMedia("(prefers-color-scheme: dark)");
    const follow = () => {
      app.systemDark.value = query.matches;
    };
    follow();
    query.addEventListener("change", follow);
    return () => query.removeEventListener("change", follow);
  }, [app]);

  const drag = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDragging(event.type === "dragover");
    if (event.type === "drop") void app.files.open([...event.dataTransfer.files]);
  };
  return (
    <AppContext.Provider value={app}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the file input is the keyboard's way to do the same */}
      <div
        class={`tailgauge ${dragging ? "dragging" : ""}`}
        data-theme={app.dark.value ? "dark" : "light"}
        data-busy={app.busy}
        spellcheck={false}
        onDragOver={drag}
        onDragLeave={drag}
        onDrop={drag}
      >
        <Guarded what="The page">
          <Catalogue />
          {children}
        </Guarded>
      </div>
    </AppContext.Provider>
  );
}

/** Keeps the list of models, whose labels name the filter, in step with the settings. */
function Catalogue() {
  const app = useApp();
  const run = useRun("models", { volatility: app.settings.value.volatility });
  useLayoutEffect(() => {
    if (run.fresh) app.models.value = catalogueOf(run.fresh);
  }, [run.fresh]);
  if (!run.error) return null;
  return (
    <div class="engine-problem">
      <ProblemNotice error={run.error} onRetry={run.restart} />
    </div>
  );
}

/** One view's results. If it fails to draw, the data and the other views are untouched. */
export function ViewBody({ name }: { name: ViewName }) {
  const { Body } = views[name];
  return (
    <Guarded what="This view">
      <Body />
    </Guarded>
  );
}

/** Says what went wrong in place of children that fail to draw. */
function Guarded({ what, children }: { what: string; children: ComponentChildren }) {
  const [error, retry] = useErrorBoundary();
  if (!error) return <>{children}</>;
  return (
    <Notice tone="bad">
      <p>
        {what} could not be drawn ({String(error)}). Your data and settings are unchanged; please report this.
      </p>
      <div class="row">
        <Button onClick={retry}>Try again</Button>
      </div>
    </Notice>
  );
}
