import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { createEngine, TailgaugeError } from "tailgauge";
import { fromRoot, readText } from "../../build/files";
import { pricesCsv, simulatePrices, simulateReturns } from "./market";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const models = ["gc-ml"];

test("read takes text, bytes, a view of bytes, a File or a list", async () => {
  const text = pricesCsv(300);
  const bytes = new TextEncoder().encode(text);
  const view = new TextEncoder().encode(`xx${text}yy`).subarray(2, -2);
  const { dates, series } = simulatePrices(300);
  for (const input of [
    text,
    bytes,
    bytes.buffer,
    view,
    new File([text], "a.csv"),
    [{ name: "a.csv", content: bytes }],
  ]) {
    const table = await engine.read(input);
    assert.deepEqual(table.dates, dates);
    assert.deepEqual(
      table.series[0]?.values,
      series[0]?.values.map((price) => Number(price.toPrecision(8))),
    );
  }
  assert.equal(bytes.length, text.length, "the caller keeps its bytes");
});

test("a column may be a typed array, or a plain one with null for a gap", async () => {
  const data = simulatePrices(400);
  const values = data.series[0]?.values as Float64Array;
  values[7] = Number.NaN;
  const typed = await engine.risk({ data, models });
  const plain = {
    ...data,
    series: [{ name: "Index", kind: "prices", values: JSON.parse(JSON.stringify([...values])) }],
  };
  assert.deepEqual(await engine.risk({ data: plain, models }), typed);
  assert.equal(typed.observations, 399);
});

test("a request is taken as it stood at the call", async () => {
  const data = simulatePrices(400);
  const [expected, pending] = [await engine.risk({ data, models }), engine.risk({ data, models })];
  data.series[0]?.values.fill(1);
  assert.deepEqual(await pending, expected);
});

test("the short forms give the figures of the long ones", async () => {
  const values = simulateReturns(600)[0] as Float64Array;
  const data = { series: [{ name: "r", kind: "returns", values }] };
  const { rows } = await engine.risk({ data, confidences: [0.99, 0.999] });
  for (const { confidence, var: expected } of rows.filter((row) => row.lead)) {
    assert.equal(await engine.valueAtRisk(values, confidence), expected);
  }
  const skewed = rows.find((row) => row.model === "skew-t");
  assert.equal(await engine.expectedShortfall([...values], 0.99, { model: "skew-t" }), skewed?.es);

  const book = { data: simulatePrices(300), greeks: { factors: ["Index"], delta: [10], gamma: [[-2]] } };
  assert.deepEqual(await engine.deltaGammaQ(book), await engine.bookRisk({ ...book, models: ["delta-gamma-q"] }));
});

test("what JSON would turn into a default is refused", async () => {
  const data = simulatePrices(300);
  const circular: Record<string, unknown> = {};
  circular.self = circular;
  for (const [request, message] of [
    [{ data, value: Number.NaN }, /"value" is NaN/],
    [{ data, weights: { Index: Infinity } }, /"weights.Index" is Infinity/],
    [{ data, weights: new Map([["Index", 1]]) }, /"weights" holds a Map/],
    [{ data, from: new Date() }, /"from" holds a Date/],
    [{ data: Promise.resolve(data) }, /Await it/],
    [{ data: circular }, /holds itself/],
    [{ data: { series: [{ name: "a", values: [1, "2"] }] } }, /values\.1" is not a number/],
    [{ data, mean: new Float64Array(2) }, /"mean" cannot take a list of numbers/],
    [{ data, confidence: 0.99 }, /Did you mean "confidences"/],
  ] as const) {
    await assert.rejects(engine.risk(request as never), { code: "bad-request", message });
  }
  await assert.rejects(engine.risk({ data }, { horizon: 10 } as never), {
    message: /"horizon" belongs in the request/,
  });
  await assert.rejects(engine.read(42 as never), { code: "bad-request" });
  await assert.rejects(createEngine({ workers: 0 }), { code: "bad-request", field: "workers" });
  await assert.rejects(createEngine({ worker: 2 } as never), { message: /Unknown option "worker"/ });
});

test("an error carries what would settle it", async () => {
  const error = await engine.risk({ data: simulatePrices(300, ["A", "B"]) }).catch((cause) => cause);
  assert.ok(error instanceof TailgaugeError);
  const { parts = [], ...rest } = { ...error };
  assert.deepEqual(rest, { code: "ambiguous", field: "series", choices: ["A", "B"] });
  assert.equal(parts.map(({ text }) => text).join(""), error.message);
});

test("closing cancels the calls in hand and refuses later ones", async () => {
  const other = await createEngine();
  const pending = other.backtest({ data: simulatePrices(2000) });
  other.close();
  await assert.rejects(pending, { code: "cancelled" });
  await assert.rejects(other.models({}), { code: "bad-request", message: /closed/ });
});

test("a wasm that is missing, or of another build, is refused", async () => {
  const asUrl = (bytes: Buffer) => `data:application/octet-stream;base64,${bytes.toString("base64")}`;
  const other = readFileSync(fromRoot("dist/tailgauge.wasm"));
  other.write("9", other.indexOf(readText("dist/.stamp")));
  for (const wasm of [other, Buffer.from("\0asm\x01\0\0\0")]) {
    await assert.rejects(createEngine({ wasmUrl: asUrl(wasm) }), { code: "internal", message: /of one build/ });
  }
  await assert.rejects(createEngine({ wasmUrl: "nowhere.wasm" }), { code: "internal", message: /nowhere\.wasm/ });
});

test("Node waits for a call, and exits once the engine is idle", () => {
  const script = `
    import { createEngine } from "tailgauge";
    const engine = await createEngine();
    engine.evaluate({ law: { type: "normal" }, confidences: [0.975] }).then(({ rows }) => console.log(rows[0].var.toFixed(2)));`;
  const options = { cwd: fromRoot(), encoding: "utf8", timeout: 60_000 } as const;
  assert.equal(execFileSync(process.execPath, ["--input-type=module", "-e", script], options), "1.96\n");
});
