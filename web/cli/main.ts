import { existsSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { TailgaugeError, toFailure } from "../sdk/errors";
import { createEngine } from "../sdk/node";
import { schema } from "../sdk/schema.gen";
import { type Command, parseCommand } from "./command";
import { camel, kebab, unknown } from "./fields";
import { operationHelp, overview } from "./help";
import { loadInputs } from "./inputs";
import { asCsv, asJson, asTables, explain, remarks } from "./output";
import { perform, type Report } from "./perform";
import { progressBar } from "./progress";

const { stdout, stderr } = process;
const width = Math.min(stdout.columns || 120, 160);

async function respond([first = "--help", ...args]: string[]): Promise<string> {
  if (first === "--version" || first === "-v") return schema.version;
  if (first === "help" && args[0]) return respond([args[0], "--help"]);
  if (["help", "--help", "-h"].includes(first)) return overview(width);
  const operation = camel(first);
  if (!Object.hasOwn(schema.operations, operation)) {
    if (first.startsWith("-") || /[./\\]/.test(first) || existsSync(first)) return respond(["answer", first, ...args]);
    throw unknown("operation", first, Object.keys(schema.operations).map(kebab), "tailgauge --help");
  }
  if (args.includes("--help") || args.includes("-h")) return operationHelp(operation, width);

  const command = parseCommand(operation, args);
  const report = await calculate(command);
  if (command.format === "json") return asJson(report.result);
  const said = remarks(report, width);
  if (command.format === "table") return [asTables(operation, report, width), said].filter(Boolean).join("\n\n");
  if (said) stderr.write(`${said}\n`);
  return asCsv(operation, report);
}

async function calculate(command: Command): Promise<Report> {
  // By default V8 spends a third of a short run optimising code that has already done its work.
  setFlagsFromString("--wasm-tiering-budget=20000000");
  const [inputs, engine] = await Promise.all([loadInputs(command), createEngine({ workers: command.workers })]);
  const bar = stderr.isTTY ? progressBar(stderr) : undefined;
  try {
    return await perform(engine, command, inputs, { onProgress: bar?.update });
  } finally {
    bar?.clear();
  }
}

/** Leaves as soon as the text is out, rather than wait for V8 to finish optimising code that will not run again. */
function finish(stream: NodeJS.WriteStream, text: string, status: number): void {
  // A reader such as head may close the pipe early.
  stream.on("error", () => {});
  stream.write(`${text}\n`, (error) => {
    process.exit(error && (error as NodeJS.ErrnoException).code !== "EPIPE" ? 1 : status);
  });
}

const args = process.argv.slice(2);
try {
  finish(stdout, await respond(args), 0);
} catch (cause) {
  const error = toFailure(cause);
  if (args.includes("--json")) finish(stdout, asJson({ error }), 1);
  else finish(stderr, explain(new TailgaugeError(error), width), 1);
}
