// A workspace as it is stored and exported. docs/workspaces.md describes it, and web/test/fixtures pins each format.
import { fail } from "../../sdk/errors";
import { fromBase64 } from "../../sdk/wasm/fetch";
import { defaultSettings, parseSettings, pick } from "../state/settings";
import { bookFields, isViewName, type ReadOptions, type Source, type Workspace } from "../state/workspace";
import type { Records } from "./store";

/** Format 2 only adds fields to format 1, which therefore needs no migration. */
export const format = 2;

export const extension = ".tailgauge";

/** All but the files. No result is kept: the files are read again, by whichever version opens them. */
export interface State extends Omit<Workspace, "loaded" | "scenarios">, Partial<Pick<Workspace, "scenarios">> {
  read?: ReadOptions;
  simulated?: boolean;
  /** What reading the files gave, so that a later version can tell if it reads them otherwise. */
  dataHash?: string;
}

export interface Contents {
  name: string;
  state: State;
  files: Source[];
}

export const stateOf = ({ loaded, ...rest }: Workspace): State => ({
  ...rest,
  read: loaded?.options,
  simulated: loaded?.simulated,
  dataHash: loaded?.result.run.dataHash,
});

type Fields = Record<string, unknown>;

const isRecord = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isText = (value: unknown) => typeof value === "string";
const recordOf = (fits: (value: unknown) => boolean) => (value: unknown) =>
  isRecord(value) && Object.values(value).every(fits);
const listOf = (fits: (value: unknown) => boolean) => (value: unknown) => Array.isArray(value) && value.every(fits);
const optional = (fits: (value: unknown) => boolean) => (value: unknown) => value === undefined || fits(value);
const shaped = (shape: Record<string, (value: unknown) => boolean>) => (value: unknown) =>
  isRecord(value) && Object.entries(shape).every(([name, fits]) => fits(value[name]));

const greeks = optional(shaped({ factors: listOf(isText), delta: Array.isArray, gamma: optional(Array.isArray) }));

/** What the page relies on in order to draw. The engine judges the values. */
const stateShape = {
  view: isViewName,
  settings: (value: unknown) =>
    isRecord(value) &&
    Object.entries(value).every((entry) => String(entry[1]) === "" || entry[0] in parseSettings([entry])),
  subject: (value: unknown) => value === "series" || value === "portfolio" || value === "book",
  series: optional(isText),
  portfolio: shaped({ weights: recordOf(Number.isFinite), units: optional(isText) }),
  book: shaped({
    book: optional(
      listOf(shaped({ underlying: optional(isText), type: optional(isText), tags: optional(recordOf(isText)) })),
    ),
    portfolio: optional(isText),
    rate: optional(Number.isFinite),
    asOf: optional(isText),
    spots: optional(recordOf(Number.isFinite)),
    baseCurrency: optional(isText),
    fx: optional(recordOf(isText)),
    fxRates: optional(recordOf(Number.isFinite)),
    yieldCurves: optional(recordOf(recordOf(Number.isFinite))),
    greeks,
    dailyGreeks: greeks,
  }),
  reading: optional(
    shaped({
      summary: isText,
      notes: listOf(isText),
      warnings: listOf(shaped({ message: isText })),
      mapped: optional(recordOf(isText)),
      terms: optional(recordOf(isRecord)),
    }),
  ),
  scenarios: optional(
    listOf(
      shaped({
        name: isText,
        shocks: optional(recordOf(Number.isFinite)),
        curves: optional(recordOf(Number.isFinite)),
      }),
    ),
  ),
  viewSettings: recordOf(isRecord),
  viewData: recordOf(isRecord),
  read: optional(isRecord),
  dataHash: optional(isText),
};

const damaged = (what: string, flaw: string) =>
  fail("unreadable", `${what} is damaged: ${flaw}. Nothing was changed. Use another copy of it.`);

function checkFormat(what: string, found: unknown): void {
  if (found === 1 || found === format) return;
  if (typeof found !== "number" || found < format) throw damaged(what, "it states no known format");
  throw fail(
    "unreadable",
    `${what} is from a newer Tailgauge: it has format ${found}, and this version reads up to format ${format}. ` +
      "Nothing was changed. Open it with the newer version.",
  );
}

function checkState(what: string, value: unknown): State {
  const [flawed] = Object.entries(stateShape).find(([name, fits]) => !fits(Object(value)[name])) ?? [];
  if (flawed) throw damaged(what, `its part “${flawed}” cannot be understood`);
  const state = value as State;
  const settings = { ...defaultSettings, ...parseSettings(Object.entries(state.settings)) };
  return { ...state, settings, book: pick(state.book, ...bookFields) };
}

/** What has become unreadable stays as text, for an export to carry. */
function parsed(state: string): unknown {
  try {
    return JSON.parse(state);
  } catch {
    return state;
  }
}

export function fromRecords({ entry: { name, format }, state, files }: Records): Contents {
  checkFormat(`“${name}”`, format);
  return { name, state: checkState(`“${name}”`, parsed(state)), files };
}

/** Exports what is stored as it stands, whether or not this version could open it. */
export const recordsToFile = ({ entry, state, files = [] }: Records) =>
  toFile({ name: entry.name, state: parsed(state), files }, entry.format);

export function toFile({ name, state, files }: Omit<Contents, "state"> & { state: unknown }, version = format): string {
  const carried = files.map(({ name, content }) =>
    typeof content === "string" ? { name, text: content } : { name, base64: toBase64(content) },
  );
  const workspace = { name, state, files: carried };
  return `${JSON.stringify({ tailgauge: "workspace", format: version, checksum: checksumOf(workspace), workspace }, null, 2)}\n`;
}

export function fromFile(fileName: string, text: string): Contents {
  let file: Fields;
  try {
    file = Object(JSON.parse(text));
  } catch {
    if (text.slice(0, 100).includes('"tailgauge"')) throw damaged(fileName, "it is cut short or garbled");
    file = {};
  }
  if (file.tailgauge !== "workspace") {
    throw fail("unreadable", `${fileName} is not a Tailgauge workspace. Nothing was changed.`);
  }
  checkFormat(fileName, file.format);
  if (!isRecord(file.workspace) || file.checksum !== checksumOf(file.workspace)) {
    throw damaged(fileName, "its contents do not match its checksum");
  }
  const { name, state, files } = file.workspace;
  return { name: String(name), state: checkState(fileName, state), files: sourcesOf(fileName, files) };
}

function sourcesOf(what: string, files: unknown): Source[] {
  try {
    return (files as { name: string; text?: string; base64: string }[]).map(({ name, text, base64 }) => ({
      name: String(name),
      content: typeof text === "string" ? text : fromBase64(base64),
    }));
  } catch {
    throw damaged(what, "its files cannot be decoded");
  }
}

/** FNV-1a, 32 bits, of the compact JSON in UTF-8. SubtleCrypto is missing from pages served by plain HTTP. */
function checksumOf(value: object): string {
  const bytes = new TextEncoder().encode(JSON.stringify(value));
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ (bytes[i] as number), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

function toBase64(bytes: Uint8Array): string {
  const stride = 3 * 4096;
  let text = "";
  for (let at = 0; at < bytes.length; at += stride) {
    text += btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + stride)));
  }
  return text;
}
