// Parses the arguments that follow the operation's name.
import { existsSync } from "node:fs";
import { fail } from "../sdk/errors";
import type { Field } from "../sdk/schema";
import { camel, kebab, ownFlags, readFlags, unknown } from "./fields";
import { looksLikeJson, parseJson, parseValue } from "./values";

export interface Command {
  operation: string;
  files: string[];
  /** The fields of the request and of the reading of its files, from --with and then from flags. */
  fields: Record<string, unknown>;
  /** The files that some fields are to be read from. */
  holdings: Partial<Record<FileField, string>>;
  format: "table" | "json" | "csv";
  workers?: number;
}

const fileFields = ["book", "weights", "scenarios", "earlier"] as const;

export type FileField = (typeof fileFields)[number];

const generalFlags = ["json", "csv", "with", "workers", "help"];

export function parseCommand(operation: string, args: string[]): Command {
  const command: Command = { operation, files: [], fields: {}, holdings: {}, format: "table" };
  const known = [...ownFlags(operation), ...readFlags(operation)];
  const base: Record<string, unknown> = {};
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === "--") command.files.push(...rest.splice(0));
    else if (arg === "-" || !arg.startsWith("-")) command.files.push(arg);
    else takeFlag(arg);
  }
  return { ...command, fields: { ...base, ...command.fields } };

  function takeFlag(arg: string): void {
    const [, flag = arg, inline] = /^([^=]*)=(.*)$/s.exec(arg) ?? [];
    const name = camel(flag.replace(/^--/, ""));
    const field = known.find((candidate) => candidate.name === name);
    const text = () => inline ?? nextValue(rest, flag);
    if (name === "json" || name === "csv") setFormat(command, name);
    else if (name === "with") Object.assign(base, parseObject(text()));
    else if (name === "workers") command.workers = parseValue(text(), { kind: "integer" }, flag) as number;
    else if (field?.shape.kind === "boolean") setField(command, field, inline ?? nextTruth(rest));
    else if (field) setField(command, field, text());
    else {
      const valid = [...known.map((candidate) => kebab(candidate.name)), ...generalFlags].map(
        (option) => `--${option}`,
      );
      throw unknown("option", flag, valid, `tailgauge ${kebab(operation)} --help`);
    }
  }
}

function nextValue(rest: string[], flag: string): string {
  const value = rest.shift();
  if (value === undefined || value.startsWith("--")) throw fail("bad-request", `${flag} needs a value.`);
  return value;
}

function nextTruth(rest: string[]): string {
  return rest[0] === "true" || rest[0] === "false" ? (rest.shift() as string) : "true";
}

function parseObject(text: string): object {
  const value = parseJson(text, "--with");
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw fail("bad-request", '--with takes a JSON object of request fields, such as {"horizon": 10}.');
}

function setFormat(command: Command, format: "json" | "csv"): void {
  if (command.format !== "table" && command.format !== format)
    throw fail("bad-request", "Choose --json or --csv, not both.");
  command.format = format;
}

/** A repeated list flag adds to its list; any other repeated flag is replaced. */
function setField(command: Command, { name, shape }: Field, text: string): void {
  const fromFile = fileFields.find((known) => known === name && (name !== "scenarios" || shape.kind === "list"));
  if (fromFile && namesFile(text)) {
    command.holdings[fromFile] = text;
    return;
  }
  const value = parseValue(text, shape, `--${kebab(name)}`);
  const earlier = command.fields[name];
  command.fields[name] = Array.isArray(earlier) ? earlier.concat(value) : value;
}

function namesFile(text: string): boolean {
  return existsSync(text) || !(looksLikeJson(text) || text.includes("="));
}
