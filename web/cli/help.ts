import type { Field, Shape } from "../sdk/schema";
import { schema } from "../sdk/schema.gen";
import { kebab, ownFlags, readFlags, structFields, takes } from "./fields";
import { definitions, wrap } from "./grid";

const examples: Record<string, string[]> = {
  answer: ["prices.csv --value 1e6", "answer prices.csv --book positions.csv --horizon 10"],
  risk: [
    "risk prices.csv --confidences 0.975,0.99 --value 1e6",
    "risk stocks.csv gold.csv --weights Stocks=0.6,Gold=0.4",
  ],
  backtest: ["backtest prices.csv --window 500 --days 250 --confidences 0.99"],
  planBacktest: ["plan-backtest prices.csv --budget 3"],
  assess: ["assess forecasts.csv --outcome pnl --var var99 --es es99 --confidence 0.99"],
  bookRisk: ["book-risk prices.csv --book positions.csv --rate 0.04"],
  stress: ["stress prices.csv --value 1e6", "stress prices.csv --book positions.csv --scenarios scenarios.csv"],
  whatIf: ["what-if prices.csv --book positions.csv --trades underlying=Index,type=stock,quantity=-100"],
  explainChange: ["explain-change prices.csv --book positions.csv --earlier positions.csv --since 2024-12-20"],
  optimize: ["optimize portfolio.csv --model gc-sum --measure es"],
  fit: ["fit prices.csv --model skew-t --volatility gjr"],
  describe: ["describe prices.csv --from 2020-01-01"],
  evaluate: ["evaluate --law student-t,nu=5", "evaluate --law gram-charlier,d3=-0.05,d4=0.04"],
  convertWeights: ["convert-weights portfolio.csv --weights weights.csv --into shares --value 1e6"],
  chooseHeadline: ["choose-headline --rows model=mine,label=Mine,confidence=0.99,var=0.023,es=0.031 --unit fraction"],
  models: ["models"],
  read: ["read prices.csv", "read stocks.csv gold.csv --csv"],
  readBook: ["read-book positions.csv"],
  readScenarios: ["read-scenarios scenarios.csv"],
  readWeights: ["read-weights weights.csv"],
};

const general = [
  ["--with JSON|@FILE", "Request fields as one JSON object. Flags take precedence."],
  ["--json", "Print the whole result as JSON."],
  ["--csv", "Print the main table as CSV, with every digit."],
  ["--workers N", "The most worker threads to use (default: one per core, up to 8)."],
];

const indented = (pairs: string[][], width: number) => definitions(pairs, width - 2).replace(/^/gm, "  ");
const firstSentence = (text: string) => text.split(/(?<=\.) /)[0] ?? "";
const exampleList = (lines: string[]) => `Examples:\n${lines.map((line) => `  tailgauge ${line}`).join("\n")}`;

export function overview(width: number): string {
  const names = new Set([...Object.keys(examples), ...Object.keys(schema.operations)]);
  const operations = [...names].map((name) => [kebab(name), firstSentence(schema.operations[name]?.doc ?? "")]);
  return [
    "Value at risk and expected shortfall, computed on this machine.",
    "Usage: tailgauge FILE... [--field value]...    (the same as answer)\n       tailgauge OPERATION [FILE...] [--field value]... [--json|--csv]\n       tailgauge OPERATION --help\n       tailgauge --version",
    `Operations:\n${indented(operations, width)}`,
    wrap(
      "Files are CSV, text, JSON or workbooks, as they were exported; - is standard input. Several files are joined by date.",
      width,
    ).join("\n"),
    exampleList(["answer", "risk", "backtest", "bookRisk"].flatMap((name) => examples[name]?.slice(0, 1) ?? [])),
  ].join("\n\n");
}

export function operationHelp(operation: string, width: number): string {
  const files = takes(operation, "data") || takes(operation, "files") ? " FILE..." : "";
  const section = (title: string, pairs: string[][]) =>
    pairs.length > 0 ? [`${title}:\n${indented(pairs, width)}`] : [];
  const structs = ownFlags(operation).flatMap(({ name, shape }) => {
    const fields = shape.kind === "struct" ? structFields(shape.name) : [];
    return section(
      `Fields of --${kebab(name)}`,
      fields.map((field) => [field.name, field.doc]),
    );
  });
  return [
    `Usage: tailgauge ${kebab(operation)}${files} [options]`,
    wrap(schema.operations[operation]?.doc ?? "", width).join("\n"),
    ...section("Options", ownFlags(operation).map(describeFlag)),
    ...structs,
    ...section("Reading the files", readFlags(operation).map(describeFlag)),
    ...section("General", general),
    ...(examples[operation] ? [exampleList(examples[operation])] : []),
  ].join("\n\n");
}

function describeFlag({ name, shape, doc }: Field): string[] {
  const value =
    {
      book: "FILE",
      weights: "FILE|NAME=X,...",
      from: "DATE",
      to: "DATE",
      asOf: "DATE",
      since: "DATE",
      earlier: "FILE|FIELD=X,...",
    }[name] ?? placeholder(shape);
  const list = ["model", "models", "marginal"].includes(name) ? " See tailgauge models." : "";
  return [`--${kebab(name)} ${value}`.trimEnd(), doc + list];
}

function placeholder(shape: Shape): string {
  switch (shape.kind) {
    case "nullable":
      return placeholder(shape.of);
    case "list":
      return shape.of.kind === "struct" ? placeholder(shape.of) : `${placeholder(shape.of)},...`;
    case "map":
      return `NAME=${placeholder(shape.of)},...`;
    case "struct":
      return "FIELD=X,...";
    default:
      return { string: "NAME", number: "X", integer: "N", boolean: "", vector: "X,...", bytes: "", unknown: "JSON" }[
        shape.kind
      ];
  }
}
