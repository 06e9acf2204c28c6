// What the element's attributes mean. A value that cannot be used is an error: a default would pass for it.
import { type SampleName, samples } from "../app/samples";
import { defaultSettings, parseSettings, type Settings, settingNames } from "../app/state/settings";
import { type ReadOptions, type ViewName, viewNames, type Workspace } from "../app/state/workspace";

const kebab = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const readOverrides = ["dateOrder", "decimal", "delimiter", "encoding", "sheet"];

/** A change to one of these loads the data again. */
export const dataAttributes = [
  ...["src", "sample", "series", "weights", "units", "portfolio", "rate", "as-of", "base-currency", "unmodelled"],
  ...readOverrides.map(kebab),
];

export const allAttributes = ["view", "theme", "controls", "params", ...settingNames.map(kebab), ...dataAttributes];

const refused = (element: Element, name: string, wanted: string) =>
  new Error(`The attribute ${name}="${element.getAttribute(name)}" cannot be used: it takes ${wanted}.`);

const textOf = (element: Element, name: string) => element.getAttribute(name)?.trim() || undefined;

export function choiceOf<Choice extends string>(element: Element, name: string, choices: readonly Choice[]) {
  const text = textOf(element, name);
  const choice = choices.find((each) => each === text?.toLowerCase());
  if (text && !choice) throw refused(element, name, `one of ${choices.join(", ")}`);
  return choice;
}

export const viewOf = (element: Element): ViewName => choiceOf(element, "view", viewNames) ?? "risk";

export const sampleOf = (element: Element) => choiceOf(element, "sample", Object.keys(samples) as SampleName[]);

export function settingsOf(element: Element): Settings {
  const given = settingNames.map((name) => [name, textOf(element, kebab(name))] as const);
  const settings = parseSettings(given);
  const [unread] = given.find(([name, text]) => text && !(name in settings)) ?? [];
  if (unread) throw refused(element, kebab(unread), "a plain number, such as 0.99 or 1000000");
  return { ...defaultSettings, ...settings };
}

function objectOf(element: Element, name: string, wanted: string): object | undefined {
  const text = textOf(element, name);
  try {
    if (text?.startsWith("{") === false) throw new Error(text);
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    throw refused(element, name, wanted);
  }
}

/** The view's own controls, such as the law in the calculator. */
export const paramsOf = (element: Element) => objectOf(element, "params", 'a JSON object, such as {"nu": 4}') ?? {};

export function readOptionsOf(element: Element): ReadOptions {
  const given = readOverrides.map((name) => [name, element.getAttribute(kebab(name))]);
  return Object.fromEntries(given.filter(([, value]) => value));
}

function weightsOf(element: Element): Record<string, number> | undefined {
  const wanted = "pairs such as Stocks=0.6, Bonds=0.4, or the same as a JSON object";
  const text = textOf(element, "weights");
  if (!text) return undefined;
  const pairs = text.startsWith("{")
    ? Object.entries(objectOf(element, "weights", wanted) ?? {})
    : text.split(",").map((pair) => /^\s*(.+?)\s*=\s*([^=\s]+)\s*$/.exec(pair)?.slice(1) ?? []);
  if (pairs.some(([, weight]) => !Number.isFinite(Number(weight ?? Number.NaN)))) {
    throw refused(element, "weights", wanted);
  }
  return Object.fromEntries(pairs.map(([name, weight]) => [name, Number(weight)]));
}

/** Lays the attributes that say what is held over what the files gave. */
export function withPositions(element: Element, workspace: Workspace): Workspace {
  const [series, weights, rate] = [textOf(element, "series"), weightsOf(element), textOf(element, "rate")];
  if (rate && !Number.isFinite(Number(rate))) throw refused(element, "rate", "a fraction, such as 0.03");
  const terms = {
    rate: rate && Number(rate),
    asOf: textOf(element, "as-of"),
    portfolio: textOf(element, "portfolio"),
    baseCurrency: textOf(element, "base-currency"),
    unmodelled: textOf(element, "unmodelled"),
  };
  const given = Object.entries(terms).filter(([, value]) => value !== undefined);
  return {
    ...workspace,
    book: { ...workspace.book, ...Object.fromEntries(given) },
    ...(series && { series, subject: "series" }),
    ...(weights && { portfolio: { weights, units: textOf(element, "units") }, subject: "portfolio" }),
  };
}
