// The pool and the bridge, on real workers, with an operation that misbehaves to order.
import assert from "node:assert/strict";
import { subscribe } from "node:diagnostics_channel";
import { type TestContext, test } from "node:test";
import type { Worker } from "node:worker_threads";
import { type Control, createEngine } from "tailgauge";
import { compileEngine } from "../../build/compile";
import { fromRoot, write } from "../../build/files";
import { poolKey } from "../sdk/engine";
import { pack } from "../sdk/parcel";
import type { Pool } from "../sdk/pool";

const overlay = { Replace: { [fromRoot("engine/drill.go")]: fromRoot("web/test/testdata/drill.go") } };
write("dist/.drill/overlay.json", JSON.stringify(overlay));
const goFlags = ["-overlay", fromRoot("dist/.drill/overlay.json")];
compileEngine("dist/.drill/engine.wasm", { goFlags });

const started: Worker[] = [];
subscribe("worker_threads", (message) => started.push((message as { worker: Worker }).worker));

interface Drilled {
  sum: number;
  values: Float64Array;
}

async function open(t: TestContext, workers: number) {
  started.length = 0;
  const engine = await createEngine({ workers, wasmUrl: fromRoot("dist/.drill/engine.wasm") });
  t.after(() => engine.close());
  const pool: Pool = Reflect.get(engine, poolKey);
  const drill = (request: object, control: Control<Drilled> = {}) =>
    pool.run({ operation: "drill", request: pack({ units: 1, ...request }) }, control as Control) as Promise<Drilled>;
  return { engine, pool, drill };
}

/** Resolves once a call has reported so many units done. */
function reaching(units: number) {
  const control: Control = {};
  const reached = new Promise<void>((resolve) => {
    control.onProgress = ({ done }) => done >= units && resolve();
  });
  return { control, reached };
}

test("a panic is an internal error, and the same worker takes the next call", async (t) => {
  const { drill } = await open(t, 1);
  await assert.rejects(drill({ fault: "panic" }), { code: "internal", message: /index out of range/ });
  assert.equal((await drill({ units: 3 })).sum, 6);
  assert.equal(started.length, 1);
});

for (const [fault, code, message] of [
  ["crash", "internal", /beyond recovery/],
  ["recurse", "internal", /stack/],
  ["exhaust", "too-large", /out of memory/],
] as const) {
  test(`a worker that ends in "${fault}" gives a clear error, and is replaced`, async (t) => {
    const { drill } = await open(t, 1);
    await assert.rejects(drill({ fault }), { code, message });
    assert.equal((await drill({ units: 3 })).sum, 6);
    assert.equal(started.length, 2);
  });
}

test("a worker that is killed fails only the call in hand; an idle one fails none", async (t) => {
  const { drill } = await open(t, 1);
  const { control, reached } = reaching(0);
  const lost = assert.rejects(drill({ fault: "hang" }, control), { code: "internal", message: /worker stopped/ });
  await reached;
  await started[0]?.terminate();
  await lost;
  await drill({});
  const awake = setInterval(() => {}, 1000);
  await started[1]?.terminate();
  clearInterval(awake);
  assert.equal((await drill({ units: 2 })).sum, 3);
});

test("cancelling frees a stuck worker, and a job that shared it still finishes", async (t) => {
  const { drill } = await open(t, 1);
  const bystander = reaching(3);
  const long = drill({ units: 40, unitMs: 20 }, { ...bystander.control, onPartial() {} });
  await bystander.reached;
  const [stuck, cancel] = [reaching(0), new AbortController()];
  const hung = drill({ fault: "hang" }, { ...stuck.control, signal: cancel.signal });
  await stuck.reached;
  await new Promise((resolve) => setTimeout(resolve, 1000));
  cancel.abort();
  await assert.rejects(hung, { code: "cancelled" });
  assert.equal((await long).sum, (40 * 41) / 2);
});

test("a cancelled job runs no more units, and a signal already aborted runs none", async (t) => {
  const { drill } = await open(t, 1);
  const [cancel, seen] = [new AbortController(), [] as number[]];
  const onProgress = ({ done }: { done: number }) => seen.push(done) === 3 && cancel.abort();
  await assert.rejects(drill({ units: 200 }, { signal: cancel.signal, onProgress }), { code: "cancelled" });
  await assert.rejects(drill({ fault: "hang" }, { signal: cancel.signal }), { code: "cancelled" });
  await drill({});
  assert.deepEqual(seen, [0, 1, 2]);
});

test("quick units share a step, and each is still run and reported once", async (t) => {
  const { drill } = await open(t, 2);
  const seen: number[] = [];
  const { sum } = await drill({ units: 201 }, { onProgress: ({ done }) => seen.push(done) });
  assert.equal(sum, (201 * 202) / 2);
  assert.deepEqual(seen, [...Array(202).keys()]);
});

test("a quick call overtakes a long one", async (t) => {
  const { engine, drill } = await open(t, 1);
  let done = 0;
  const { control, reached } = reaching(2);
  const long = drill(
    { units: 60, unitMs: 10 },
    {
      onProgress: (now) => {
        done = now.done;
        control.onProgress?.(now);
      },
    },
  );
  await reached;
  await engine.evaluate({ law: { type: "normal" } });
  assert.ok(done <= 3, `${done} units ran first`);
  await long;
});

test("more workers start only for work that waits, and each unit counts once", async (t) => {
  const { engine, drill } = await open(t, 3);
  await engine.evaluate({ law: { type: "normal" } });
  await drill({ unitMs: 100 });
  assert.equal(started.length, 1);

  const [progress, partials] = [[] as number[], [] as number[]];
  const control: Control<Drilled> = {
    onProgress: ({ done }) => progress.push(done),
    onPartial: ({ sum }) => partials.push(sum),
  };
  const { sum } = await drill({ units: 100, unitMs: 20 }, control);
  assert.equal(sum, 5050);
  assert.equal(started.length, 3);
  assert.deepEqual(progress, [...Array(101).keys()]);
  assert.ok(partials.length > 0 && partials.length < 100);
  assert.ok(
    partials.every((partial, i) => partial > (partials[i - 1] ?? 0) && partial < sum),
    `${partials}`,
  );
});

test("an error thrown by a callback rejects its call", async (t) => {
  const { drill } = await open(t, 1);
  await assert.rejects(drill({}, { onProgress: () => assert.fail("mine") }), { message: "mine" });
});

test("a thousand calls, a third of them failing, do not grow memory", async (t) => {
  const { drill, pool } = await open(t, 1);
  const values = Float64Array.from({ length: 50_000 }, (_, i) => Math.sqrt(i));
  const repeat = async (count: number) => {
    for (let i = 0; i < count; i++) await drill({ values, fault: i % 3 ? "" : "panic" }).catch(() => {});
    return pool.peakMemory;
  };
  const [settled, after] = [await repeat(300), await repeat(1000)];
  assert.ok(after - settled < 8e6, `400 MB went through, and memory grew from ${settled} to ${after}`);
  assert.deepEqual((await drill({ values })).values, values);
});

test("a worker that has grown large is retired", async (t) => {
  const { drill } = await open(t, 1);
  await drill({ fault: "hoard" });
  await drill({});
  assert.equal(started.length, 2);
});
