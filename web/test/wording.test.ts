import assert from "node:assert/strict";
import { test } from "node:test";
import { createEngine } from "tailgauge";
import { inPageWords } from "../app/kit/wording";
import { simulatePrices } from "./market";

test("the engine's remedies name the page's controls, and no request field", async (t) => {
  const engine = await createEngine({ workers: 1 });
  t.after(() => engine.close());
  const data = simulatePrices(60, ["ACME"]);
  const put = { underlying: "ACME", type: "put", quantity: -1, strike: 100, expiry: "2001-01-19", vol: 0.2 };
  const twoBooks = ["A", "B"].map((portfolio) => ({ ...put, portfolio }));
  const cases: [() => Promise<unknown>, RegExp][] = [
    [() => engine.read("Date;Price\n2024-01-02;1,234\n2024-01-03;1,240\n".replaceAll(";", "\t")), /decimal comma\?$/],
    [() => engine.readWeights("Portfolio,Ticker,Weight\nA,ACME,1\nB,ACME,1\n"), /Which one do you want\?$/],
    [() => engine.bookRisk({ data, book: twoBooks }), /A, B\. Which one do you want\?$/],
    [() => engine.bookRisk({ data, book: [put] }), /set “Valuation date” to the day/],
    [
      () => engine.bookRisk({ data, book: [{ ...put, underlying: "BOLT" }] }),
      /"BOLT", which the data lacks. Add its history/,
    ],
    [() => engine.risk({ data, from: "2024-02-01", to: "2024-01-01" }), /“History: From” .* after “History: To”/],
  ];
  for (const [call, expected] of cases) {
    await assert.rejects(call, ({ message }: Error) => {
      assert.match(inPageWords(message), expected);
      return true;
    });
  }
});

test("a quoted cell of the user's file is left as it is", () => {
  const message = 'Row 3 has "value" where a date is expected.';
  assert.equal(inPageWords(message), message);
});
