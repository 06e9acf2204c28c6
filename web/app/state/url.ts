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
  app.settings.value = { ...defaultSettings, ...parseSettings(query) };
  app.viewSettings.value = viewSettingsOf(query);
  app.theme.value = theme === "light" || theme === "dark" ? theme : "auto";
  if (isViewName(view)) app.show(view);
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
  // The fragment that the URL already stands for, however it is spelt there.
  let written = "";
  const read = () =>
    batch(() => {
      follow(app, location.hash);
      written = fragmentOf(app, app.view.value);
    });
  read();
  addEventListener("hashchange", read);
  effect(() => {
    const fragment = fragmentOf(app, app.view.value);
    if (fragment === written) return;
    const sameView = fragment.split("?")[0] === written.split("?")[0];
    const write = () => {
      history[sameView ? "replaceState" : "pushState"](null, "", fragment);
      written = fragment;
    };
    if (!sameView) return write();
    // Browsers limit how often the history may be written, and a slider would exceed that.
    const timer = setTimeout(write, 150);
    return () => clearTimeout(timer);
  });
}
