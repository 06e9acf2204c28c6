// Reads a command's files and calls its operation.
import type { Control, Engine, ReadNote, Table, Warning } from "../sdk/node";
import type { RawFile } from "../sdk/protocol";
import { isRate, rebased } from "../sdk/rates";
import type { Command } from "./command";
import { ownFlags, readFlags, takes } from "./fields";
import type { Inputs } from "./inputs";
import { omit, pick, type Tree } from "./tables";

export interface Report {
  /** The operation's result, with the warnings of reading among its own. */
  result: Tree;
  /** What was assumed about the files. */
  notes: ReadNote[];
}

type Methods = Record<string, (...args: unknown[]) => Promise<Tree>>;

/** Reading raises these for a whole file; an operation raises them for the series and dates that it uses. */
const checkedAgain = ["stale-prices", "date-gap", "suspect-jump"];

const namesOf = (fields: { name: string }[]) => fields.map(({ name }) => name);

export async function perform(engine: Engine, command: Command, files: Inputs, control: Control): Promise<Report> {
  const { operation, fields } = command;
  const call = (name: string, ...args: unknown[]) => (engine as unknown as Methods)[name]?.(...args) as Promise<Tree>;
  if (takes(operation, "files")) return { result: await call(operation, files.data, fields, control), notes: [] };

  const request = omit(fields, ...namesOf(readFlags(operation)));
  const readings: Tree[] = [];
  if (files.data.length > 0) {
    request.data = await call("read", files.data, historyOverrides(fields, files));
    readings.push(request.data as Tree);
  }
  if (files.book) {
    const reading = await call("readBook", files.book, ownOverrides(fields, files.book));
    Object.assign(request, pick(reading, "book"), statedTerms(reading, request));
    const summary = { file: files.book.name || "The text", message: `${reading.summary}.` };
    readings.push({ ...reading, notes: [summary, ...(reading.notes as ReadNote[])] });
  }
  if (files.weights) {
    const overrides = { ...pick(fields, "portfolio", "units"), ...ownOverrides(fields, files.weights) };
    const reading = await call("readWeights", files.weights, overrides);
    Object.assign(request, pick(reading, "weights", "units"));
    if (reading.value && takes(operation, "value")) request.value ??= reading.value;
    if (!files.book) delete request.portfolio;
    readings.push(reading);
  }
  if (files.scenarios) {
    const rates = (request.data as Table | undefined)?.series
      .filter(({ kind }) => isRate(kind))
      .map(({ name }) => name);
    const reading = await call("readScenarios", files.scenarios, { rates, ...ownOverrides(fields, files.scenarios) });
    request.scenarios = reading.scenarios;
    readings.push(reading);
  }
  if (files.earlier) {
    const own = ownOverrides(fields, files.earlier);
    const reading = request.book
      ? await call("readBook", files.earlier, own)
      : await call("readWeights", files.earlier, { ...pick(fields, "portfolio", "units"), ...own });
    const { fxRates } = statedTerms(reading, pick(request, "baseCurrency"));
    request.earlier = { ...pick(reading, "book", "asOf", "weights", "units", "value"), fxRates };
    request.since ??= reading.asOf;
    readings.push(reading);
  }

  const result = await call(operation, request, control);
  const ofFiles = readings.flatMap((reading) => reading.warnings as Warning[]);
  const warnings = [...ofFiles.filter(({ code }) => !checkedAgain.includes(code)), ...(result.warnings as Warning[])];
  const distinct = new Map(warnings.map((warning) => [JSON.stringify(warning), warning]));
  const notes = readings.flatMap((reading) => reading.notes as ReadNote[]);
  return { result: { ...result, warnings: [...distinct.values()] }, notes };
}

/** What a file of holdings states, where the flags do not. Its rates are turned to a base currency of the user's choice. */
function statedTerms(reading: Tree, request: Tree): Tree {
  const terms = { ...pick(reading, "baseCurrency", "asOf"), ...pick(request, "baseCurrency", "asOf") };
  if (!reading.fxRates) return terms;
  const [from, given] = [reading.baseCurrency as string, (request.fxRates ?? {}) as Record<string, number>];
  const stated = rebased(reading.fxRates as typeof given, from, String(terms.baseCurrency).toUpperCase(), given[from]);
  return { ...terms, fxRates: { ...stated, ...given } };
}

function historyOverrides(fields: Tree, { data: _, ...others }: Inputs): Tree {
  const overrides = pick(fields, ...namesOf(ownFlags("read")));
  if (!Array.isArray(fields.perFile)) return overrides;
  const isHoldings = (entry: Tree) => Object.values(others).some((file) => file.name === entry?.file);
  return { ...overrides, perFile: fields.perFile.filter((entry) => !isHoldings(entry)) };
}

/** The overrides of reading concern the history. A book or weights takes only its own entry in perFile. */
function ownOverrides({ perFile }: Tree, { name }: RawFile): Tree {
  const entries = Array.isArray(perFile) ? (perFile as Tree[]) : [];
  return omit(entries.find((entry) => entry?.file === name) ?? {}, "file");
}
