import { batch, effect } from "@preact/signals";
import type { App } from "./app";
import { defaultSettings, parseSettings, type Settings } from "./settings";
import { isViewName, type ViewName } from "./workspace";

/** The fragment for a view with the present settings. Browsers do not send a fragment to the server. */
export function fragmentOf(app: App, view: ViewName): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(app.settings.value)) {
    if (value !== undefined && value !== defaultSettings[name as keyof Settings]) query.set(name, String(value));
  }
  for (const [owner, own] of Object.entries(app.viewSettings.value)) {
    for (const [name, value] of Object.entries(own)) {
      if (value !== undefined) query.set(`${owner}.${name}`, JSON.stringify(value));
    }
  }
  if (app.theme.value !== "auto") query.set("theme", app.theme.value);
  return `#${view}${query.size > 0 ? "?" : ""}${query.toString().replaceAll("%2C", ",")}`;
}

function follow(app: App, fragment: string) {
  const [, view, rest] = /^#?([^?]*)\??(.*)$/.exec(fragment) ?? [];
  const query = new URLSearchParams(rest);
  const theme = query.get("theme");
  batch(() => {
    app.settings.value = { ...defaultSettings, ...parseSettings(query) };
    app.viewSettings.value = viewSettingsOf(query);
    app.theme.value = theme === "light" || theme === "dark" ? theme : "auto";
    if (isViewName(view)) app.show(view);
  });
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

/** Keeps the view and settings in the URL, never data. Back and Forward move between views. */
export function keepInUrl(app: App) {
  follow(app, location.hash);
  addEventListener("hashchange", () => follow(app, location.hash));
  let shownView = app.view.peek();
  effect(() => {
    const view = app.view.value;
    const fragment = fragmentOf(app, view);
    const write = () => {
      if (fragment !== (location.hash || "#risk"))
        history[view === shownView ? "replaceState" : "pushState"](null, "", fragment);
      shownView = view;
    };
    // Browsers limit how often the history may be written, and a slider would exceed that.
    const timer = setTimeout(write, view === shownView ? 150 : 0);
    return () => clearTimeout(timer);
  });
}
