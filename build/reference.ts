// Writes docs/reference.md from the Go structs; with --check, fails if the page differs from them.
import type { Field, Shape } from "../web/sdk/schema";
import { schema } from "../web/sdk/schema.gen";
import { holds, write } from "./files";
import { typeName } from "./type-name";

const path = "docs/reference.md";
const { operations, structs } = schema;
const ofOperations = new Set(Object.values(operations).flatMap(({ request, result }) => [request, result]));

const cell = (text: string) => text.replace(/[|<*_]/g, "\\$&");
const link = (name: string) => `[${name}](#${name.toLowerCase()})`;
const code = (names: string[]) => names.map((name) => `\`${name}\``).join(", ");

function typeCell(shape: Shape): string {
  return cell(typeName(shape)).replace(/\b[A-Z]\w+/, (name) => (name in structs ? link(name) : name));
}

function table(fields: Field[], markOptional: boolean): string[] {
  const row = ({ name, optional, shape, doc }: Field) =>
    `| \`${name}${optional && markOptional ? "?" : ""}\` | ${typeCell(shape)} | ${cell(doc)} |`;
  return fields.length > 0 ? [["| Field | Type | Meaning |", "|---|---|---|", ...fields.map(row)].join("\n")] : [];
}

/** The embedded structs that several operations use are described once. */
const shared = new Map<string, Field[]>();
const uses = [...ofOperations].flatMap((name) => structs[name]?.fields ?? []);
for (const field of uses) {
  const known = shared.get(field.from ?? "") ?? [];
  const isCommon = uses.filter(({ from, name }) => from === field.from && name === field.name).length > 1;
  if (field.from && isCommon && !known.some(({ name }) => name === field.name))
    shared.set(field.from, [...known, field]);
}

function part(label: "Request" | "Result", struct: string): string[] {
  const fields = structs[struct]?.fields ?? [];
  const groups = [...shared.keys()].filter((group) => fields.some(({ from }) => from === group));
  const borrowed = groups.map(
    (group) => `${link(group)} (${code(fields.filter(({ from }) => from === group).map(({ name }) => name))})`,
  );
  const own = fields.filter(({ from = "" }) => !shared.has(from));
  return [
    `**${label}** \`${struct}\`${borrowed.length ? `, with the fields of ${borrowed.join("; ")}` : ""}.`,
    ...table(own, label === "Result"),
  ];
}

const blocks = [
  "# Requests and results",
  "<!-- Generated from the Go structs by `make generate`. Do not edit. -->",
  "Every field of every operation, as [JavaScript](api.md) and the [command line](cli.md) name it. In Go the names start with a capital. A request field that is left out takes its default. In a result, `?` marks a field that may be absent.",
  "## Operations",
  Object.keys(operations).map(link).join(" · "),
  ...Object.entries(operations).flatMap(([name, { doc, request, result }]) => [
    `### ${name}`,
    doc,
    ...part("Request", request),
    ...part("Result", result),
  ]),
  "## Shared fields",
  ...[...shared].flatMap(([name, fields]) => [`### ${name}`, ...table(fields, false)]),
  "## Types",
  ...Object.entries(structs).flatMap(([name, { doc, fields }]) =>
    ofOperations.has(name) ? [] : [`### ${name}`, doc, ...table(fields, true)],
  ),
];
const page = `${blocks.filter(Boolean).join("\n\n")}\n`;

if (!process.argv.includes("--check")) write(path, page);
else if (!holds(path, page)) {
  console.error(`${path} has drifted from the Go structs. Run \`make generate\`, and commit it.`);
  process.exitCode = 1;
}
