import assert from "node:assert/strict";
import { after, test } from "node:test";
import { strToU8, zipSync } from "fflate";
import { createEngine, type ReadResult } from "tailgauge";
import { pricesCsv } from "./market";
import { workbook } from "./workbook";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const plain = pricesCsv(300);
const rows = plain
  .trim()
  .split("\n")
  .slice(1)
  .map((row) => row.split(",") as [string, string]);
const cells = [["Date", "Index"], ...rows.map(([date, close]) => [new Date(date), Number(close)])];

test("every form of one history gives the same VaR", async () => {
  const valueAtRisk = async (data: ReadResult) => (await engine.risk({ data, models: ["normal"] })).rows[0]?.var;
  const expected = await engine.read(plain);
  const forms = {
    workbook: workbook({ Notes: [["Made in", 2024]], Daily: cells }),
    "workbook from 1904": workbook({ Daily: [[], ...cells.map((row) => [null, ...row])] }, { from1904: true }),
    "CSV in one column": workbook({ Daily: rows.map((row) => [row.join()]) }),
    zipped: zipSync({ "prices.csv": strToU8(plain) }),
    "UTF-16 with tabs": Buffer.from(`\ufeff${plain.replaceAll(",", "\t")}`, "utf16le"),
    "decimal commas": strToU8(plain.replaceAll(",", ";").replaceAll(".", ",")),
  };
  for (const [name, content] of Object.entries(forms)) {
    const data = await engine.read({ name, content });
    assert.deepEqual(data.dates, expected.dates, name);
    assert.equal(await valueAtRisk(data), await valueAtRisk(expected), name);
  }
});

test("code pages are told apart, and can be stated", async () => {
  const named = (hex: string) =>
    Buffer.concat([Buffer.from("Date,"), Buffer.from(hex, "hex"), Buffer.from(plain.slice(10))]);
  for (const [name, hex] of Object.entries({
    "Börse €": "42f67273652080",
    Сбербанк: "d1e1e5f0e1e0edea",
    Spółka: "5370f3b36b61",
    贵州茅台: "b9f3d6ddc3a9cca8",
    标普: "b1eac6d5",
    日経平均: "93fa8c6f95bd8bcf",
    삼성전자: "bbefbcbac0fcc0da",
  })) {
    assert.equal((await engine.read(named(hex))).series[0]?.name, name);
  }
  assert.equal((await engine.read(named("e1e2"), { encoding: "windows-1253" })).series[0]?.name, "αβ");
  await assert.rejects(engine.read(named("e1"), { encoding: "ebcdic" }), { code: "bad-request", field: "encoding" });
});

test("files that cannot be read are named for what they are", async () => {
  const book = workbook({ Daily: cells });
  const swollen = Buffer.from(zipSync({ "prices.csv": strToU8(plain) }, { level: 0 }));
  swollen.writeUInt32LE(400 * 2 ** 20, swollen.lastIndexOf("PK\x01\x02", undefined, "latin1") + 24);
  for (const [content, code, message] of [
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), "unreadable", /damaged/],
    [book.slice(0, 500), "unreadable", /damaged/],
    [zipSync({ "Index/Document.iwa": strToU8("x") }), "unreadable", /Numbers/],
    [swollen, "too-large", /300 MB/],
    [new Uint8Array(100 * 2 ** 20 + 1), "too-large", /100 MB/],
  ] as const) {
    await assert.rejects(engine.read({ name: "given", content }), { code, message, file: "given" });
  }
});
