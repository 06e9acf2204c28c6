import "./embed.css";
import { Desk } from "../app/frame/desk";
import { FileStatus } from "../app/frame/file-status";
import { Root } from "../app/frame/root";
import { Button, Empty, FileButton, Notice, useApp } from "../app/kit";
import type { App } from "../app/state/app";
import type { ViewName } from "../app/state/workspace";
import { views } from "../app/views";

export interface Look {
  /** The view that the element was asked for. */
  home: ViewName;
  controls: boolean;
  loading: boolean;
  problem?: string;
}

export function Frame({ app, ...look }: Look & { app: App }) {
  return (
    <div class="embed">
      <Root app={app}>
        <Body {...look} />
      </Root>
    </div>
  );
}

function Body({ home, controls, loading, problem }: Look) {
  const app = useApp();
  const view = app.view.value;
  if (problem || loading || !(app.table.value || views[view].standalone)) {
    const quiet = !app.files.reading.value && !app.files.failure.value;
    return (
      <div class="results stack">
        {problem ? <Notice tone="bad">{problem}</Notice> : loading ? <Waiting /> : <FileStatus />}
        {!problem && !loading && quiet && (
          <Empty title="Drop price files here" text="They are read on this device, and nothing is stored.">
            <FileButton kind="primary" onFiles={app.files.open}>
              Choose files
            </FileButton>
          </Empty>
        )}
      </div>
    );
  }
  return (
    <>
      {view !== home && (
        <div class="embed-back">
          <Button onClick={() => app.show(home)}>Back to {views[home].title}</Button>
        </div>
      )}
      <Desk settings={controls} />
    </>
  );
}

function Waiting() {
  return (
    <p class="embed-waiting note" role="status">
      Loading Tailgauge…
    </p>
  );
}
