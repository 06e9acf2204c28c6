import type { App } from "../../state/app";
import type { Loaded, ReadOptions } from "../../state/workspace";

/** Overrides that change which cells there are, so that choices among the old columns lapse. */
const reshaping = ["sheet", "table", "encoding", "delimiter"];

export const overridesOf = (loaded: Loaded | undefined, file: string) =>
  loaded?.options.perFile?.find((entry) => entry.file === file);

export function setOverride(app: App, file: string, field: string, value: string | string[]) {
  const lapsed: ReadOptions = { columns: undefined, dateColumn: undefined, keyColumn: undefined };
  return app.files.setFileOptions(file, { ...(reshaping.includes(field) && lapsed), [field]: value });
}

/** The reader needs the kind, since it decides whether zeros and repeated dates are kept. */
export function setKind(app: App, file: string, names: readonly string[], kind: string) {
  const chosen = Object.fromEntries(names.map((name) => [name, kind]));
  app.set({ kind: undefined });
  return app.files.setFileOptions(file, { kinds: { ...overridesOf(app.loaded.peek(), file)?.kinds, ...chosen } });
}

export const withoutOverrides = ({ options }: Loaded, file: string): ReadOptions => ({
  ...options,
  perFile: options.perFile?.filter((entry) => entry.file !== file),
});
