import assert from "node:assert/strict";
import { test } from "node:test";
import { createEngine } from "tailgauge";
import { inPageWords } from "../app/kit/message";
import { simulatePrices } from "./market";

test("the engine's remedies name the page's controls, and no request field", async (t) => {
  const engine = await createEngine({ workers: 1 });
  t.after(() => engine.close());
  const data = simulatePrices(60, ["ACME"]);
  const put = { underlying: "ACME", type: "put", quantity: -1, strike: 100, expiry: "2001-01-19", vol: 0.2 };
  const twoBooks = ["A", "B"].map((portfolio) => ({ ...put, portfolio }));
  const cases: [() => Promise<unknown>, RegExp][] = [
    [
      () => engine.read("Date;Price\n2024-01-02;1,234\n2024-01-03;1,240\n".replaceAll(";", "\t")),
      /decimals or thousands\.$/,
    ],
    [() => engine.readWeights("Portfolio,Ticker,Weight\nA,ACME,1\nB,ACME,1\n"), /2 portfolios: A, B\.$/],
    [() => engine.bookRisk({ data, book: twoBooks }), /2 portfolios: A, B\.$/],
    [() => engine.bookRisk({ data, book: [put] }), /set “Valuation date” to the day/],
    [
      () => engine.bookRisk({ data, book: [{ ...put, underlying: "BOLT" }] }),
      /"BOLT", which the data lacks.* Add its history, or choose another series\.$/,
    ],
    [() => engine.risk({ data, from: "2024-02-01", to: "2024-01-01" }), /“History: From” .* after “History: To”/],
  ];
  for (const [call, expected] of cases) {
    await assert.rejects(call, (error: Error) => {
      assert.match(inPageWords(error, { buttons: true }), expected);
      return true;
    });
  }
});

test("a cell of the user's file is never taken for a field", async (t) => {
  const engine = await createEngine({ workers: 1 });
  t.after(() => engine.close());
  const data = simulatePrices(60, ["ACME"]);
  await assert.rejects(engine.risk({ data, from: "{value}" }), (error: Error) => {
    assert.match(inPageWords(error), /^“History: From” is "\{value\}"/);
    return true;
  });
});
