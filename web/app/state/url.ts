import { batch, effect } from "@preact/signals";
import type { App } from "./app";
import { defaultSettings, parseSettings, type Settings } from "./settings";
import { isViewName, type ViewName, type Workspace } from "./workspace";

type Choices = Pick<Workspace, "settings" | "viewSettings">;

/**
 * What may be an amount of money. An address goes into the history and into copied links, so these are never
 * written to it. They are still read from it.
 */
const isAmount = (name: string) => ["value", "dv01", "model.threshold"].includes(name);

/** Every choice that is not at its default, amounts included. */
function queryOf({ settings, viewSettings }: Choices): [string, string][] {
  const general = Object.entries(settings)
    .filter(([name, value]) => value !== undefined && value !== defaultSettings[name as keyof Settings])
    .map(([name, value]): [string, string] => [name, String(value)]);
  const ofViews = Object.entries(viewSettings).flatMap(([owner, own]) =>
    Object.entries(own)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]): [string, string] => [`${owner}.${name}`, JSON.stringify(value)]),
  );
  return [...general, ...ofViews];
}

const choicesOf = (query: URLSearchParams): Choices => ({
  settings: { ...defaultSettings, ...parseSettings(query) },
  viewSettings: viewSettingsOf(query),
});

/** The fragment for a view with the present settings. Browsers do not send a fragment to the server. */
export function fragmentOf(app: App, view: ViewName): string {
  const choices = { settings: app.settings.value, viewSettings: app.viewSettings.value };
  const query = new URLSearchParams(queryOf(choices).filter(([name]) => !isAmount(name)));
  if (app.theme.value !== "auto") query.set("theme", app.theme.value);
  return `#${view}${query.size > 0 ? "?" : ""}${query.toString().replaceAll("%2C", ",")}`;
}

export interface Link {
  view?: ViewName;
  query: URLSearchParams;
}

export function linkOf(fragment: string): Link {
  const [, view, rest] = /^#?([^?]*)\??(.*)$/.exec(fragment) ?? [];
  return { view: isViewName(view) ? view : undefined, query: new URLSearchParams(rest) };
}

/** The choices once a link has been followed. An amount that it does not give stays as it was. */
function following({ query }: Link, before: Choices): Choices {
  const kept = queryOf(before).filter(([name]) => isAmount(name));
  return choicesOf(new URLSearchParams([...kept, ...query]));
}

/** Whether a link asks for other settings than these. One that has none asks for nothing. */
export function contradicts(link: Link, choices: Choices): boolean {
  const text = (some: Choices) => queryOf(some).sort().join();
  return queryOf(choicesOf(link.query)).length > 0 && text(following(link, choices)) !== text(choices);
}

function follow(app: App, link: Link) {
  const { settings, viewSettings } = following(link, app.snapshot());
  const theme = link.query.get("theme");
  app.settings.value = settings;
  app.viewSettings.value = viewSettings;
  app.theme.value = theme === "light" || theme === "dark" ? theme : "auto";
  if (link.view) app.show(link.view);
}

function viewSettingsOf(query: URLSearchParams): Record<string, object> {
  const settings: Record<string, object> = {};
  for (const [key, text] of query) {
    const [owner, name] = key.split(".");
    if (!isViewName(owner) || !name) continue;
    try {
      settings[owner] = { ...settings[owner], [name]: JSON.parse(text) };
    } catch {
      // A damaged part of a link leaves that setting at its default.
    }
  }
  return settings;
}

/** Keeps the view and settings in the URL, never data or amounts. Back and Forward move between views. */
export function keepInUrl(app: App) {
  // The fragment that the URL already stands for, however it is spelt there.
  let written = "";
  function write(how: "pushState" | "replaceState", fragment: string) {
    written = fragment;
    try {
      history[how](null, "", fragment);
    } catch {
      // A sandboxed frame may refuse. The page works without an address.
    }
  }
  const read = () =>
    batch(() => {
      const link = linkOf(location.hash);
      follow(app, link);
      written = fragmentOf(app, app.view.value);
      if ([...link.query.keys()].some(isAmount)) write("replaceState", written);
    });
  read();
  addEventListener("hashchange", read);
  effect(() => {
    const fragment = fragmentOf(app, app.view.value);
    if (fragment === written) return;
    if (fragment.split("?")[0] !== written.split("?")[0]) return write("pushState", fragment);
    // Browsers limit how often the history may be written, and a slider would exceed that.
    const timer = setTimeout(write, 150, "replaceState", fragment);
    return () => clearTimeout(timer);
  });
}
