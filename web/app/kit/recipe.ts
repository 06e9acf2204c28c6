/** An engine call, with its data named by file. */
export interface Recipe {
  operation: string;
  fields: object;
  files: readonly string[];
  /** The overrides that the files were read with. */
  read?: object;
}

const given = (fields: object = {}) => Object.entries(fields).filter(([, value]) => value !== undefined);

const kebab = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Quotes for a POSIX shell, where nothing inside single quotes is special. */
const quoted = (word: string) => (/^[\w.,:/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** A value that a flag carries without being mistaken for a list, a file or another flag. */
const isPlain = (value: unknown) =>
  typeof value === "number" || (typeof value === "string" && /^[^\s,@[{-]([^,]*[^\s,])?$/.test(value));

export function commandLine({ operation, fields, files, read }: Recipe): string {
  const words = ["tailgauge", kebab(operation), ...files.map((name) => (name.startsWith("-") ? `./${name}` : name))];
  const rest: Record<string, unknown> = {};
  for (const [name, value] of given({ ...read, ...Object.fromEntries(given(fields)) })) {
    const items = [value].flat();
    if (value === true) words.push(`--${kebab(name)}`);
    else if (items.length > 0 && items.every(isPlain)) words.push(`--${kebab(name)}`, items.join(","));
    else rest[name] = value;
  }
  if (given(rest).length > 0) words.push("--with", JSON.stringify(rest));
  return words.map(quoted).join(" ");
}

export function javaScript({ operation, fields, files, read }: Recipe): string {
  const inputs = files.map(
    (name) => `{ name: ${JSON.stringify(name)}, content: await readFile(${JSON.stringify(name)}) }`,
  );
  const overrides = given(read).length > 0 ? `, ${JSON.stringify(read)}` : "";
  const ifFiles = (line: string) => (files.length > 0 ? [line] : []);
  return [
    ...ifFiles('import { readFile } from "node:fs/promises";'),
    'import { createEngine } from "tailgauge";',
    "",
    "const engine = await createEngine();",
    ...ifFiles(`const data = await engine.read([${inputs.join(", ")}]${overrides});`),
    `const result = await engine.${operation}({`,
    ...ifFiles("  data,"),
    ...given(fields).map(([name, value]) => `  ${name}: ${JSON.stringify(value)},`),
    "});",
    "engine.close();",
  ].join("\n");
}
