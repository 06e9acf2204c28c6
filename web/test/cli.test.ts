import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { after, test } from "node:test";
import { createEngine } from "tailgauge";
import { fromRoot } from "../../build/files";
import { parseCommand } from "../cli/command";
import { kebab } from "../cli/fields";
import { layOut } from "../cli/grid";
import { operationHelp } from "../cli/help";
import { progressBar } from "../cli/progress";
import { schema } from "../sdk/schema.gen";
import { pricesCsv } from "./market";
import { exampleFiles, scratchFolder } from "./scratch";

const files = exampleFiles(800);
const cwd = scratchFolder({
  ...files,
  "hostile.csv": pricesCsv(300, ["=1+1", "\x1b[2Jb"]),
  "two.csv": pricesCsv(300, ["A", "B"]),
  "with-cash.csv": "Ticker,Value\nA,750\nCash,250\n",
  "statement.csv":
    "ReportDate,Symbol,Currency,Quantity,Price,Value,FXRateToBase\n2030-01-15,A,EUR,1,100,100,1\n2030-01-15,B,USD,1,100,170,0.8\n",
  "request.json": '{"horizon": 5, "models": ["normal"], "confidences": [0.9], "dateOrder": "ymd"}',
});

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

function tailgauge(line: string, input?: string) {
  return spawnSync(process.execPath, [fromRoot("dist/cli.js"), ...line.split(" ")], { cwd, input, encoding: "utf8" });
}

const fieldsOf = (operation: string, line: string) => parseCommand(operation, line.split(" ")).fields;

test("flags take the types of their fields", () => {
  assert.deepEqual(
    fieldsOf("risk", "--value -1e6 --confidences 0.9,0.99 --tail-share=.05 --stressed --series 7203 --series B"),
    {
      value: -1e6,
      confidences: [0.9, 0.99],
      tailShare: 0.05,
      stressed: true,
      series: ["7203", "B"],
    },
  );
  assert.deepEqual(fieldsOf("risk", "--weights EURUSD=X=0.5,B=-2"), { weights: { "EURUSD=X": 0.5, B: -2 } });
  assert.deepEqual(fieldsOf("evaluate", "--law quadratic,a=1,b=1,2,lambda=0,-1"), {
    law: { type: "quadratic", a: 1, b: [1, 2], lambda: [0, -1] },
  });
  for (const [line, message] of [
    ["--value 1,000", /plain number/],
    ["--value", /needs a value/],
    ["--confidence 0.9", /Did you mean "--confidences"/],
    ["--weights A=1,A=2", /twice/],
    ["--with [1]", /JSON object/],
    ["--json --csv", /not both/],
  ] as const) {
    assert.throws(() => fieldsOf("risk", line), { code: "bad-request", message });
  }
});

test("--json prints the engine's result, from a file or from standard input", async () => {
  const data = await engine.read(files["prices.csv"] as string);
  const { rows } = await engine.risk({ data, horizon: 2, models: ["normal"], confidences: [0.9] });
  for (const [source, input] of [["prices.csv"], ["-", files["prices.csv"]]]) {
    const { stdout, status } = tailgauge(`risk ${source} --horizon 2 --with @request.json --json`, input);
    assert.equal(status, 0, stdout);
    assert.deepEqual(JSON.parse(stdout).rows, rows);
  }
});

test("weights and books are read from files", () => {
  const json = (line: string) => JSON.parse(tailgauge(`${line} --json`).stdout);
  const risk = "risk portfolio.csv --models mv-normal --weights";
  const { rows } = json(`${risk} weights.csv`);
  assert.deepEqual(rows, json(`${risk} Stocks=0.5,Bonds=0.3,Gold=0.2`).rows);
  assert.equal(rows[0].contributions.length, 3);
  assert.equal(json("book-risk prices.csv --book positions.csv --models delta-normal").positions[1].quantity, -300);
});

test("what a file of holdings states is passed on, unless a flag gives it", () => {
  const json = (line: string) => JSON.parse(tailgauge(`${line} --json`).stdout);
  const book = "book-risk two.csv --book statement.csv --models historical";
  const terms = ({ run: { request } }: { run: { request: Record<string, unknown> } }) =>
    ["baseCurrency", "fxRates", "asOf"].map((name) => request[name]);
  assert.deepEqual(terms(json(book)), ["EUR", { USD: 0.8 }, "2030-01-15"]);
  assert.deepEqual(terms(json(`${book} --base-currency USD --as-of 2030-01-16`)), ["USD", { EUR: 1.25 }, "2030-01-16"]);
  assert.match(tailgauge(book).stdout, /2 positions, 180 EUR, but.*170\.00.*100\.00.*unreconciled/s);
  const risk = "risk two.csv --models normal --weights with-cash.csv";
  assert.deepEqual([json(risk).value, json(`${risk} --value 50`).value], [1000, 50]);
});

test("a failure exits with 1, and says what would settle it", () => {
  const asText = tailgauge("risk portfolio.csv");
  assert.deepEqual([asText.status, asText.stdout], [1, ""]);
  assert.match(asText.stderr, /--series Stocks/);
  for (const [line, code] of Object.entries({
    "risk missing.csv": "unreadable",
    risk: "bad-request",
    riks: "bad-request",
  })) {
    const { status, stdout } = tailgauge(`${line} --json`);
    assert.deepEqual([status, JSON.parse(stdout).error.code], [1, code]);
  }
});

test("warnings follow a table, and keep out of CSV", () => {
  const line = "risk prices.csv --last 120 --models normal";
  assert.match(tailgauge(line).stdout, /^warning: .*short-sample/ms);
  const { stdout, stderr } = tailgauge(`${line} --csv`);
  assert.equal(stdout.trim().split("\n").length, 4);
  assert.match(stderr, /short-sample/);
});

test("only the series and dates in use are warned of", () => {
  const jumped = pricesCsv(400, ["A", "B"]).replace(/^(2024-01-10,.*),(.*)$/m, (_, row, b) => `${row},${100 * b}`);
  const warns = (flags: string) =>
    tailgauge(`risk - --models plain-normal ${flags}`, jumped).stdout.includes("suspect-jump");
  assert.deepEqual(["--series B", "--series A", "--series B --from 2024-02-01"].map(warns), [true, false, false]);
});

test("a series' name stays text in CSV and on the terminal", () => {
  assert.match(tailgauge("read hostile.csv --csv").stdout, /^date,'=1\+1,/);
  const { stdout } = tailgauge("describe hostile.csv");
  assert.ok(stdout.includes("[2Jb") && !stdout.includes("\x1b"));
});

test("columns align on the decimal point, and a wide table is cut with its key repeated", () => {
  const grid = {
    header: ["name", "figure", "count"],
    rows: [
      ["日経", 1.5, 3],
      ["b", -20.25, null],
    ],
  };
  assert.equal(layOut(grid, 80), "name  figure  count\n日経    1.50      3\nb     -20.25      -");
  assert.match(layOut(grid, 14), /-20.25\n\nname {2}count\n/);
});

test("the progress bar appears only for slow work, and is wiped", () => {
  let [time, screen] = [0, ""];
  const bar = progressBar(
    {
      columns: 34,
      write: (text) => {
        screen += text;
      },
    },
    () => time,
  );
  bar.update({ done: 1, total: 4 });
  assert.equal(screen, "");
  time = 2000;
  bar.update({ done: 2, total: 4 });
  bar.clear();
  assert.equal(screen, "\r█████░░░░░ 50%, 2 s left\x1b[K\r\x1b[K");
});

for (const operation of Object.keys(schema.operations)) {
  test(`the examples in the help of ${kebab(operation)} run`, () => {
    const examples = [...operationHelp(operation, 100).matchAll(/^ {2}tailgauge (.*)/gm)];
    assert.ok(examples.length > 0);
    for (const [, line = ""] of examples) {
      const { status, stdout, stderr } = tailgauge(line);
      assert.equal(status, 0, `${line}: ${stderr}`);
      assert.doesNotMatch(stdout, /NaN|undefined|\[object/);
    }
  });
}
