import { useApp } from "../state/context";
import { views } from "../views";
import { FileStatus } from "./file-status";
import { Opening } from "./opening";
import { ViewBody } from "./root";
import { SettingsPanel } from "./settings";

/** The present view beside its settings, or the opening until there is data. */
export function Desk({ settings = true }: { settings?: boolean }) {
  const app = useApp();
  const view = app.view.value;
  const { standalone } = views[view];
  if (!standalone && !app.table.value) return <Opening />;
  return (
    <div class="desk">
      {settings && !standalone && <SettingsPanel />}
      <div class="results stack" tabIndex={-1}>
        <FileStatus />
        <ViewBody key={view} name={view} />
      </div>
    </div>
  );
}
