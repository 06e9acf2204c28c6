import { render } from "preact";
import { createEngine, type Engine } from "tailgauge";
import { Page } from "./frame/page";
import { createApp } from "./state/app";
import { keepInUrl } from "./state/url";
import "./styles/document.css";

let starting: Promise<Engine> | undefined;

/** One engine serves the page. If it fails to load, the next call tries again. */
function engine(): Promise<Engine> {
  starting ??= createEngine().catch((cause) => {
    starting = undefined;
    throw cause;
  });
  return starting;
}

const app = createApp(engine);
keepInUrl(app);
render(<Page app={app} />, document.body);
