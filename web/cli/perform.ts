// Reads a command's files and calls its operation.
import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { fail, messageOf, TailgaugeError } from "../sdk/errors";
import { checkFileSize } from "../sdk/files";
import type { Control, Engine } from "../sdk/node";
import type { RawFile } from "../sdk/protocol";
import type { Command } from "./command";
import { kebab, readFlags, takes } from "./fields";

export type Tree = Record<string, unknown>;

export interface Report {
  result: Tree;
  /** What the reading of the files assumed. */
  notes: Tree[];
}

type Methods = Record<string, (...args: unknown[]) => Promise<Tree>>;

export async function perform(engine: Engine, command: Command, files: Inputs, control: Control): Promise<Report> {
  const { operation, fields } = command;
  const call = (name: string, ...args: unknown[]) => (engine as unknown as Methods)[name]?.(...args) as Promise<Tree>;
  if (takes(operation, "files")) return { result: await call(operation, files.data, fields, control), notes: [] };

  const forReading = new Set(readFlags(operation).map(({ name }) => name));
  const request = pick(fields, (name) => !forReading.has(name));
  const readings: Tree[] = [];
  if (files.data.length > 0) {
    const overrides = pick(fields, (name) => name !== "files" && takes("read", name));
    request.data = await call("read", files.data, overrides);
    readings.push(request.data as Tree);
  }
  for (const [reader, file] of [["readBook", files.book] as const, ["readWeights", files.weights] as const]) {
    if (!file) continue;
    const reading = await call(reader, file, holdingOverrides(fields, file));
    const supplied = pick(reading, (name) => takes(operation, name) && !(name in request));
    Object.assign(request, supplied);
    readings.push(reading);
  }

  const result = await call(operation, request, control);
  const gathered = (name: string, trees: Tree[]) => trees.flatMap((tree) => (tree[name] ?? []) as Tree[]);
  const warnings = new Map(gathered("warnings", [...readings, result]).map((one) => [JSON.stringify(one), one]));
  return { result: { ...result, warnings: [...warnings.values()] }, notes: gathered("notes", readings) };
}

function pick(tree: Tree, wanted: (name: string) => boolean): Tree {
  return Object.fromEntries(Object.entries(tree).filter(([name]) => wanted(name)));
}

/** The overrides of reading concern the price files. A book or weights takes only its entry in perFile. */
function holdingOverrides({ portfolio, perFile }: Tree, { name }: RawFile): Tree {
  const own = Array.isArray(perFile) ? (perFile as Tree[]).find((entry) => entry?.file === name) : undefined;
  return { portfolio, ...pick(own ?? {}, (field) => field !== "file") };
}

export interface Inputs {
  data: RawFile[];
  book?: RawFile;
  weights?: RawFile;
}

export async function loadInputs({ operation, files, fields, holdings }: Command): Promise<Inputs> {
  const name = kebab(operation);
  if (files.length > 0 && !takes(operation, "data") && !takes(operation, "files")) {
    throw fail("bad-request", `${name} takes no file, but was given "${files[0]}". See tailgauge ${name} --help.`);
  }
  for (const [field, given] of Object.entries({ data: files[0], ...holdings })) {
    if (given && field in fields)
      throw fail("bad-request", `The ${field} is given both as a file and as a field. Give one.`);
  }
  if (files.length === 0 && (takes(operation, "files") || (takes(operation, "data") && !fields.data))) {
    throw fail("bad-request", `${name} needs a file, as in: tailgauge ${name} prices.csv. Give - for standard input.`);
  }
  if ([...files, ...Object.values(holdings)].filter((path) => path === "-").length > 1) {
    throw fail("bad-request", "Standard input can stand for only one file.");
  }
  const isUnique = (path: string) => files.filter((other) => basename(other) === basename(path)).length <= 1;
  const load = (path: string) =>
    path === "-" ? loadStandardInput() : loadFile(path, isUnique(path) ? basename(path) : path);
  return {
    data: await Promise.all(files.map(load)),
    book: holdings.book ? await load(holdings.book) : undefined,
    weights: holdings.weights ? await load(holdings.weights) : undefined,
  };
}

const whyUnreadable: Record<string, string> = {
  ENOENT: "there is no such file. Check the path",
  EISDIR: "it is a folder. Name the files in it",
  EACCES: "permission is denied",
};

async function loadFile(path: string, name: string): Promise<RawFile> {
  try {
    checkFileSize((await stat(path)).size, name);
    return { name, content: await readFile(path) };
  } catch (cause) {
    if (cause instanceof TailgaugeError) throw cause;
    const why = whyUnreadable[(cause as NodeJS.ErrnoException).code ?? ""] ?? messageOf(cause);
    throw new TailgaugeError({ code: "unreadable", message: `Cannot read ${path}: ${why}.`, file: name });
  }
}

async function loadStandardInput(): Promise<RawFile> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += (chunk as Buffer).length;
    checkFileSize(size, "Standard input");
    chunks.push(chunk);
  }
  return { name: "", content: Buffer.concat(chunks) };
}
