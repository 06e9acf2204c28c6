// Loads the files that a command names.
import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { fail, messageOf, TailgaugeError } from "../sdk/errors";
import { checkFileSize } from "../sdk/files";
import type { RawFile } from "../sdk/protocol";
import type { Command, FileField } from "./command";
import { kebab, takes } from "./fields";

export type Inputs = { data: RawFile[] } & Partial<Record<FileField, RawFile>>;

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
  const inputs: Inputs = { data: await Promise.all(files.map(load)) };
  for (const [field, path] of Object.entries(holdings)) inputs[field as FileField] = await load(path);
  return inputs;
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
