import { render } from "preact";
import { openSample } from "../app/samples";
import { createApp } from "../app/state/app";
import { sharedEngine } from "../app/state/engine";
import { problemOf } from "../app/state/runs";
import type { Settings } from "../app/state/settings";
import { emptyWorkspace } from "../app/state/workspace";
import * as attributes from "./attributes";
import { announce, emitFailure } from "./events";
import { Frame, type Look } from "./frame";
import { containEvents, releaseSwallowed } from "./host";
import { sourcesOf } from "./sources";

/** A constructed sheet is shared by every element, and needs no allowance in the host's policy. */
const sheet = new CSSStyleSheet();
sheet.replaceSync(EMBED.styles);

const parsed = new Promise((done) =>
  document.readyState === "loading" ? addEventListener("DOMContentLoaded", done) : done(undefined),
);

/** <tailgauge-calculator>. */
export class Calculator extends HTMLElement {
  static observedAttributes = attributes.allAttributes;

  readonly #app = createApp(sharedEngine);
  readonly #mount = document.createElement("div");
  readonly #sighting = new IntersectionObserver((entries) => {
    if (entries.some(({ isIntersecting }) => isIntersecting)) void this.#start();
  });
  #look: Look = { home: "risk", controls: false, loading: true };
  /** The settings as the attributes last gave them. */
  #given: Partial<Settings> = {};
  /** The attributes that have changed and are not yet in force. */
  #stale = new Set(attributes.allAttributes);
  #updating?: AbortController;
  /** Set while the element is in the page and has been seen. */
  #silence?: () => void;

  constructor() {
    super();
    const shadow = this.attachShadow({ mode: "open" });
    shadow.adoptedStyleSheets = [sheet];
    shadow.append(this.#mount);
    containEvents(shadow);
    new MutationObserver(() => this.#changed("src")).observe(this, {
      childList: true,
      characterData: true,
      subtree: true,
    });
  }

  connectedCallback() {
    void parsed.then(() => releaseSwallowed(this));
    this.#sighting.observe(this);
  }

  disconnectedCallback() {
    this.#sighting.disconnect();
    this.#updating?.abort();
    this.#silence?.();
    this.#silence = undefined;
    render(null, this.#mount);
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null) {
    if (before !== now) this.#changed(name);
  }

  #changed(name: string) {
    this.#stale.add(name);
    if (this.#silence) void this.#update();
  }

  async #start() {
    this.#sighting.disconnect();
    // Inline data may not have been parsed yet.
    await parsed;
    if (this.#silence || !this.isConnected) return;
    this.#silence = announce(this, this.#app);
    await this.#update();
  }

  async #update() {
    this.#updating?.abort();
    this.#updating = new AbortController();
    const { signal } = this.#updating;
    try {
      // Attributes that are set together take effect together.
      await Promise.resolve();
      signal.throwIfAborted();
      this.#app.theme.value = attributes.choiceOf(this, "theme", ["auto", "light", "dark"] as const) ?? "auto";
      if (attributes.dataAttributes.some((name) => this.#stale.has(name))) await this.#load(signal);
      await this.#checkModels(attributes.settingsOf(this));
      signal.throwIfAborted();
      this.#apply();
      this.#stale.clear();
      this.#draw({ loading: false, problem: undefined });
    } catch (cause) {
      if (signal.aborted) return;
      this.#draw({ problem: problemOf(cause).message });
      emitFailure(this, problemOf(cause));
    }
  }

  async #load(signal: AbortSignal) {
    const app = this.#app;
    const sample = attributes.sampleOf(this);
    this.#draw({ loading: true, problem: undefined });
    const sources = await sourcesOf(this, signal);
    signal.throwIfAborted();
    app.files.cancel();
    app.restore(emptyWorkspace);
    if (sources.length > 0) await app.files.open(sources, undefined, attributes.readOptionsOf(this));
    else if (sample) await openSample(app, sample);
    signal.throwIfAborted();
    app.restore(attributes.withPositions(this, app.snapshot()));
    this.#given = {};
    this.#stale.add("view");
  }

  /** The page leaves out a model that it does not know, which here would hide a misspelling. */
  async #checkModels({ model, models = [] }: Settings) {
    const wanted = model ? [model, ...models] : models;
    if (wanted.length === 0) return;
    const { series, portfolio, book } = await (await sharedEngine()).models({});
    const known = [...new Set([...series, ...portfolio, ...book].map(({ name }) => name))];
    const unknown = wanted.find((name) => !known.includes(name));
    if (unknown) throw new Error(`There is no model "${unknown}". The models are ${known.join(", ")}.`);
  }

  /** Only what has changed is set, so that the reader's own choices stay. */
  #apply() {
    const app = this.#app;
    const [home, given, params] = [attributes.viewOf(this), attributes.settingsOf(this), attributes.paramsOf(this)];
    const names = Object.keys({ ...this.#given, ...given }) as (keyof Settings)[];
    const changed = names.filter((name) => String(given[name]) !== String(this.#given[name]));
    if (changed.length > 0) app.set(Object.fromEntries(changed.map((name) => [name, given[name]])));
    this.#given = given;
    if (this.#stale.has("view") || this.#stale.has("params")) {
      app.viewSettings.value = { [home]: params };
      app.show(home);
    }
    this.#look = { ...this.#look, home, controls: this.hasAttribute("controls") };
  }

  #draw(change: Partial<Look>) {
    this.#look = { ...this.#look, ...change };
    render(<Frame app={this.#app} {...this.#look} />, this.#mount);
  }
}
