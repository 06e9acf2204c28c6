import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Badge, Button, FileButton, format } from "../kit";
import type { App } from "../state/app";
import { useApp } from "../state/context";
import { fragmentOf } from "../state/url";
import { viewNames } from "../state/workspace";
import { views } from "../views";
import { Desk } from "./desk";
import { manualUrl, openPasted } from "./opening";
import { Root } from "./root";

interface PageProps {
  app: App;
  /** What goes above every view. */
  notices?: ComponentChildren;
  /** Further controls for the top bar. */
  children?: ComponentChildren;
}

/** The whole site. */
export function Page({ app, notices, children }: PageProps) {
  const main = useRef<HTMLElement>(null);
  const view = app.view.value;
  useEffect(() => {
    const paste = (event: ClipboardEvent) => {
      const typing = event.target instanceof Element && event.target.closest("input, textarea, select");
      if (!typing && !event.defaultPrevented) openPasted(app, event);
    };
    document.addEventListener("paste", paste);
    return () => document.removeEventListener("paste", paste);
  }, [app]);
  useEffect(() => {
    document.title = view === "risk" ? "Tailgauge" : `${views[view].title} · Tailgauge`;
    scrollTo(0, 0);
  }, [view]);

  return (
    <Root app={app}>
      <header class="top">
        <button
          type="button"
          class="button skip"
          onClick={() => main.current?.querySelector<HTMLElement>(".results")?.focus()}
        >
          Skip to the results
        </button>
        <h1 class="brand">
          <svg viewBox="0 0 28 28" aria-hidden="true">
            <rect width="28" height="28" rx="7" />
            <path d="M4 20.5c9 0 9.5-13.5 13-13.5 2.8 0 3 13.5 7 13.5M10 11v11" />
          </svg>
          Tailgauge
        </h1>
        <Tabs />
        <div class="top-tools">
          <OpenFiles />
          {children}
          <ThemeSwitch />
          {manualUrl && (
            <a class="button quiet" href={manualUrl} target="_blank" rel="noopener">
              Manual
            </a>
          )}
        </div>
      </header>
      <main ref={main}>
        {notices}
        <Desk />
      </main>
    </Root>
  );
}

function Tabs() {
  const app = useApp();
  return (
    <nav class="tabs" aria-label="Views">
      {viewNames.map((name) => (
        <a
          key={name}
          href={fragmentOf(app, name)}
          aria-current={name === app.view.value ? "page" : undefined}
          onClick={(event) => {
            if (event.ctrlKey || event.metaKey || event.shiftKey) return;
            event.preventDefault();
            app.show(name);
          }}
        >
          {views[name].title}
        </a>
      ))}
    </nav>
  );
}

function OpenFiles() {
  const app = useApp();
  const loaded = app.loaded.value;
  if (!loaded) return null;
  const names = loaded.sources.map(({ name }) => name);
  return (
    <>
      <span class="file-name" title={names.join("\n")}>
        {loaded.simulated ? (
          <Badge tone="accent">Simulated data</Badge>
        ) : names.length > 1 ? (
          format.plural(names.length, "file")
        ) : (
          names[0]
        )}
      </span>
      <FileButton onFiles={app.files.open}>Open</FileButton>
    </>
  );
}

function ThemeSwitch() {
  const { theme, dark, systemDark } = useApp();
  const flip = () => {
    const next = !dark.value;
    theme.value = next === systemDark.value ? "auto" : next ? "dark" : "light";
  };
  return <Button kind="quiet" icon="theme" label={`Use the ${dark.value ? "light" : "dark"} theme`} onClick={flip} />;
}
