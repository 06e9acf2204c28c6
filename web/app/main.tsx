import { render } from "preact";
import { Page } from "./frame/page";
import { ReportButton } from "./report";
import { keepWorkspaces, WorkspaceButton } from "./saved";
import { WorkspaceNotices } from "./saved/notices";
import { createApp } from "./state/app";
import { sharedEngine } from "./state/engine";
import { keepInUrl } from "./state/url";
import "./styles/document.css";

const app = createApp(sharedEngine);
const shelf = keepWorkspaces(app);
keepInUrl(app);
render(
  <Page app={app} notices={<WorkspaceNotices shelf={shelf} />}>
    <WorkspaceButton shelf={shelf} />
    <ReportButton title={shelf.title} />
  </Page>,
  document.body,
);
// Where this is never reached, start-up.ts says why.
document.getElementById("start-up")?.remove();
