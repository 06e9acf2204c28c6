import assert from "node:assert/strict";
import { test } from "node:test";
import type { Engine } from "tailgauge";
import { align, nearest } from "../app/kit/chart/align";
import { delimited } from "../app/kit/export";
import { editable, money, number, odds, parseNumber, percent } from "../app/kit/format";
import { createApp } from "../app/state/app";
import { createRuns } from "../app/state/runs";
import { parseSettings } from "../app/state/settings";
import { uniforms } from "./market";

test("typed numbers are read as people write them, or refused", () => {
  const read = {
    "1,000,000": 1e6,
    "1.000.000": 1e6,
    "1.234,5": 1234.5,
    "0,975": 0.975,
    "2.5m": 2.5e6,
    "−40": -40,
    "(40)": -40,
    "1e6": 1e6,
    "$ 12 500": 12500,
    "7%": 0.07,
  };
  for (const [text, value] of Object.entries(read)) assert.equal(parseNumber(text), value, text);
  for (const text of ["", "-", "1,2,3", "1.2.3", "12abc", "0x10", "1e999"])
    assert.ok(Number.isNaN(parseNumber(text)), text);
});

test("a number shown for editing reads back the same", () => {
  const uniform = uniforms(1);
  for (let i = 0; i < 500; i++) {
    const x = Number(((uniform() - 0.5) * 10 ** Math.floor(24 * uniform() - 12)).toPrecision(1 + (i % 12)));
    assert.equal(parseNumber(editable(x)), x);
  }
});

test("a small figure never reads as zero, and a large one keeps its digits", () => {
  assert.deepEqual([0.0231, 0.000012, -1e-12].map(percent), ["2.31%", "0.0012%", "0.00%"]);
  assert.deepEqual([23100.4, 41.266, 0.002].map(money), ["23,100", "41.27", "0.002000"]);
  assert.deepEqual([123456.7, 1.5e-6, Number.NaN].map(number), ["123,457", "1.500e−6", "–"]);
});

test("exports keep numbers as numbers and disarm text that a spreadsheet would run", () => {
  const row = [-0.5, null, Number.NaN, "=1+1", "@x", "-2+3", " +1", 'a "b", c', "x;=1"];
  assert.equal(delimited([row]), `-0.5,,,'=1+1,'@x,'-2+3,' +1,"a ""b"", c","x;=1"\r\n`);
});

test("traces on different, unsorted and repeated coordinates keep every point", () => {
  const { x, traces } = align({ label: "", values: [1, 4] }, [
    { label: "line", y: [10, Number.NaN] },
    { label: "scatter", x: [2, 1, 2, 5], y: [20, 21, 22, 23] },
  ]);
  assert.deepEqual(x, [1, 2, 2, 4, 5]);
  assert.deepEqual(traces[0]?.y, [10, undefined, undefined, null, undefined]);
  assert.deepEqual(traces[1]?.y, [21, 20, 22, undefined, 23]);
  assert.deepEqual(
    [1, 4].map((slot) => nearest(x, traces[0]?.y ?? [], slot)),
    [0, undefined],
  );
});

test("the headline's odds are exact", () => {
  assert.deepEqual(
    [0.99, 0.975, 0.985, 0.97, 0.9997].map((level) => odds(level).join("/")),
    ["1/100", "1/40", "15/1000", "3/100", "3/10000"],
  );
});

test("settings from a link drop what is unknown or of the wrong type", () => {
  const query = new URLSearchParams("horizon=ten&value=-5&models=evt,normal&constructor=1&from=");
  assert.deepEqual(parseSettings(query), { value: -5, models: ["evt", "normal"] });
});

test("equal requests share one call, which is cancelled when nothing wants it", async () => {
  const calls: AbortSignal[] = [];
  const risk = (_: object, { signal }: { signal: AbortSignal }) => new Promise(() => calls.push(signal));
  const runs = createRuns(async () => ({ risk }) as unknown as Engine);
  const pause = () => new Promise((resume) => setTimeout(resume, 5));
  const first = runs.job("risk", { horizon: 2, seed: 1 }).hold(false);
  const second = runs.job("risk", { seed: 1, horizon: 2, paths: undefined }).hold(false);
  first();
  await pause();
  assert.deepEqual(
    calls.map(({ aborted }) => aborted),
    [false],
  );
  second();
  await pause();
  assert.deepEqual(
    calls.map(({ aborted }) => aborted),
    [true],
  );
});

test("calculators share no state, and a cloned snapshot restores one", () => {
  const noEngine = () => Promise.reject(new Error("not needed"));
  const [first, second] = [createApp(noEngine), createApp(noEngine)];
  first.set({ horizon: 10 });
  first.show("model");
  assert.equal(second.settings.value.horizon, undefined);
  second.restore(structuredClone(first.snapshot()));
  assert.deepEqual([second.view.value, second.settings.value.horizon], ["model", 10]);
});
