// Workbooks, web pages and JSON, under three time zones, and the limits on each.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { type BookType, utils, write } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { createEngine } from "tailgauge";
import { workbook } from "./workbook";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

/** Across the days on which the clocks change in America and Europe. */
const dates = ["2021-03-12", "2021-03-15", "2021-03-26", "2021-03-29", "2021-03-30"];
const closes = [101.125, 99.5, 1002.25, 98.75, 100.5];
const each = <T>(make: (date: string, close: number) => T) => dates.map((date, i) => make(date, closes[i] as number));
const unix = (date: string) => Date.parse(date) / 1000;
const serial = (date: string) => unix(date) / 86400 + 25569;
const heading = ["Date", "Close"];

function written(bookType: BookType, rows: unknown[][], date1904 = false): Uint8Array {
  const book = utils.book_new(utils.aoa_to_sheet(rows), "Daily");
  book.Workbook = { WBProps: { date1904 } };
  return new Uint8Array(write(book, { bookType, type: "array" }));
}

const datedRows = (shift = 0) => [heading, ...each((d, x) => [{ t: "n", v: serial(d) - shift, z: "m/d/yy" }, x])];
const isoCells = (time: string) =>
  workbook({ A: [heading, ...each((d, x) => [{ with: 't="d"', value: d + time }, x])] });

function withChartFirst(): Uint8Array {
  const parts = unzipSync(workbook({ Chart: [], Daily: [heading, ...each((d, x) => [new Date(d), x])] }));
  const links = strFromU8(parts["xl/_rels/workbook.xml.rels"] as Uint8Array);
  parts["xl/_rels/workbook.xml.rels"] = strToU8(
    links.replace('worksheet" Target="worksheets', 'chartsheet" Target="chartsheets'),
  );
  return zipSync({ ...parts, "xl/chartsheets/1.xml": strToU8("<chartsheet><sheetViews/></chartsheet>") });
}

const excelXml = (rows: string[]) =>
  `\ufeff<?xml version="1.0"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="A"><Table>${rows.map((row) => `<Row>${row}</Row>`).join("")}</Table></Worksheet></Workbook>`;
const xmlCell = (type: string, value: unknown) => `<Cell><Data ss:Type="${type}">${value}</Data></Cell>`;

function openDocument(rows: string): Uint8Array {
  const parts = unzipSync(written("ods", [[1]]));
  const content = strFromU8(parts["content.xml"] as Uint8Array).replace(/<table:table-row.*<\/table:table-row>/s, rows);
  return zipSync({ ...parts, "content.xml": strToU8(content) });
}

const page = `<!DOCTYPE html><title>Prices</title><script>let x = "<table>"</script><table><tr><td>Menu<td>
  <TABLE><caption>Acme</caption><thead><TR><TH rowspan=2>Date<TH colspan=2>Figures<TR><TH>Change<TH>Close</thead>
  ${each((d, x) => `<TR><!-- day --><TD>${d}<TD/><TD><b>&#36;${x.toLocaleString("en")}</b>&nbsp;`).join("\n")}</TABLE></table>`;

const bar = (x: number) => ({ o: x + 1, h: x + 2, l: x - 2, c: x, v: 5000 + Math.round(x) });
const json = {
  records: each((date, close) => ({ date: `${date}T00:00:00.000Z`, open: close + 1, close })),
  "records by letter": { ticker: "ACME", results: each((d, x) => ({ ...bar(x), t: 1000 * unix(d) })) },
  "keyed by date": {
    "Meta Data": { "2. Symbol": "ACME" },
    Daily: Object.fromEntries(each((d, x) => [d, { "1. open": `${x + 1}`, "4. close": `${x}` }]).reverse()),
  },
  "values by date": { bpi: Object.fromEntries(each((d, x) => [d, x])), note: "text" },
  "columns by date": { Close: Object.fromEntries(each((d, x) => [1000 * unix(d), x])) },
  "numbered rows": { Date: { ...dates }, Close: { ...closes } },
  "index apart": { columns: ["Close"], index: dates, data: each((_, x) => [x]) },
  "named rows": { dataset: { column_names: ["Date", "Volume", "Close"], data: each((d, x) => [d, 7, x]) } },
  pairs: { prices: each((d, x) => [1000 * unix(d), x]), caps: each((d, x) => [1000 * unix(d), 9 * x]) },
  columns: { s: "ok", t: dates.map(unix), c: closes, o: closes.map((x) => x + 1) },
  "nested columns, opening before midnight in UTC": {
    chart: {
      result: [
        {
          meta: { symbol: "ACME.AX", exchangeTimezoneName: "Australia/Sydney", validRanges: [..."abcde"] },
          timestamp: dates.map((d) => unix(d) - 3600),
          indicators: { quote: [{ close: closes.map((x) => x + 1) }], adjclose: [{ adjclose: closes }] },
        },
      ],
    },
  },
};

const forms: Record<string, Uint8Array | string> = {
  ...Object.fromEntries(
    (["xlsx", "xlsb", "xls", "biff5", "xlml", "ods", "fods"] as const).map((type) => [
      type,
      written(type, datedRows()),
    ]),
  ),
  "xls from 1904": written("xls", datedRows(1462), true),
  "xlsx from 1904": workbook({ A: [heading, ...each((d, x) => [new Date(d), x])] }, { from1904: true }),
  "East Asian dates from 1904": workbook(
    { A: [heading, ...each((d, x) => [{ with: 's="2"', value: serial(d) - 1462 }, x])] },
    { from1904: true },
  ),
  "ISO dates": isoCells(""),
  "ISO times": isoCells("T00:00:00"),
  "ISO times with a zone": isoCells("T00:00:00+09:00"),
  "a chart sheet": withChartFirst(),
  "XML with loose numbers": strToU8(
    excelXml([
      ...each((d, x) => xmlCell("DateTime", `${d}T00:00:00.000`) + xmlCell("Number", x.toLocaleString("en"))),
      xmlCell("DateTime", "2021-03-31T00:00:00.000") + xmlCell("Number", ""),
    ]),
  ),
  "OpenDocument with bare values": openDocument(
    each(
      (d, x) =>
        `<table:table-row><table:table-cell office:value-type="date" office:date-value="${d}"/><table:table-cell office:value-type="float" office:value="${x}"/><table:table-cell table:number-columns-repeated="16000"/></table:table-row>`,
    ).join("") +
      '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>',
  ),
  "a web page": page,
  "a web page in UTF-16": Buffer.from(`\ufeff${page}`, "utf16le"),
  "a zipped .xls": zipSync({ "a.xls": written("xls", datedRows()) }),
  ...Object.fromEntries(
    Object.entries(json).map(([name, value]) => [`JSON ${name}`, strToU8(JSON.stringify(value, null, 1))]),
  ),
  "JSON lines": json.records.map((record) => `${JSON.stringify(record)}\r\n`).join(""),
  "JSON with NaN": JSON.stringify([...json.records, { date: "2021-03-31", close: null }]).replace("null", "NaN"),
  "text with zones": `Date,Close\n${each((d, x) => `${d} 00:30:00+09:00,${x}\n`).join("")}`,
  "text with Unix times": `Date,Close\n${each((d, x) => `${unix(d)},${x}\n`).join("")}`,
  "text with headings in brackets": `<DATE>,<CLOSE>\n${each((d, x) => `${d},${x}\n`).join("")}`,
};

for (const [zone, offset] of Object.entries({ UTC: 0, "Pacific/Auckland": -780, "America/Los_Angeles": 480 })) {
  test(`every container gives the same days and closes in ${zone}`, async (t) => {
    process.env.TZ = zone; // A worker takes the zone in which it starts.
    assert.equal(new Date("2021-01-15").getTimezoneOffset(), offset);
    const local = await createEngine({ workers: 1 });
    t.after(() => local.close());
    const found: Record<string, unknown> = {};
    for (const [name, content] of Object.entries(forms)) {
      found[name] = await local
        .read({ name, content })
        .then((data) => [data.dates, ...data.series.map(({ values }) => [...values])], String);
    }
    assert.deepEqual(found, Object.fromEntries(Object.keys(forms).map((name) => [name, [dates, closes]])));
  });
}

test("JSON names its series by their symbols, and says their unit", async () => {
  const seriesOf = async (value: unknown) =>
    (await engine.read(JSON.stringify(value))).series.map(({ name, kind, values }) => `${name} ${kind} ${values[0]}`);
  const bars = (scale: number) => each((t, x) => ({ t, ...bar(scale * x) }));
  const both = ["A prices 101.125", "B prices 202.25"];
  assert.deepEqual(await seriesOf(json["keyed by date"]), ["ACME prices 101.125"]);
  assert.deepEqual(await seriesOf({ bars: { A: bars(1), B: bars(2) } }), both);
  assert.deepEqual(await seriesOf([1, 2].map((n) => ({ symbol: " AB"[n], history: bars(n) }))), both);
  assert.deepEqual(await seriesOf({ dates, A: { close: closes }, B: { close: closes.map((x) => 2 * x) } }), both);
  const data = dates.map((date, i) => ({ date, value: `1.6${i + 1}` }));
  assert.deepEqual(await seriesOf({ name: "Ten years", unit: "percent", data }), ["value rates 1.61"]);
});

test("a page states its code page, and writes its signs as entities", async () => {
  const rows = each((d) => `<tr><td>${d}</td><td>&minus;1,5</td></tr>`).join("");
  const html = `<meta charset="windows-1253"><table><tr><td>Date</td><td>\xe1\xe2</td></tr>${rows}</table>`;
  const [series] = (await engine.read(Buffer.from(html, "latin1"))).series;
  assert.deepEqual([series?.name, series?.values[0]], ["αβ", -1.5]);
});

test("a holding with an error cell is named, in every workbook", async () => {
  const rows = [
    ["Name", "Value"],
    ["Acme", { t: "e", v: 23 }],
    ["Bolt", 5],
    ["Cog", 7],
  ];
  for (const type of ["xlsx", "xls", "xlml"] as const) {
    await assert.rejects(engine.readWeights(written(type, rows)), {
      code: "unreadable",
      message: /Row 2 \(Acme\).*#REF!/,
    });
  }
});

test("what holds no table is named, and what would unpack beyond the limits is refused", async () => {
  const swollen = Buffer.from(written("ods", datedRows()));
  swollen.writeUInt32LE(400 * 2 ** 20, swollen.lastIndexOf("content.xml") - 22);
  const repeated = (rows: number, columns: number, text: string) =>
    openDocument(
      `<table:table-row table:number-rows-repeated="${rows}"><table:table-cell table:number-columns-repeated="${columns}" office:value-type="string"><text:p>${text}</text:p></table:table-cell></table:table-row>`,
    );
  const far = '<Cell ss:Index="16000"><Data ss:Type="Number">1</Data></Cell>';
  const scattered = Array.from({ length: 5000 }, (_, i) => ({ [`k${i}`]: 1 }));
  for (const [content, code, message] of [
    ["<html><table><tr><td>User<td><input><tr><td>Password (8 letters)<td><input></table>", "unreadable", /web page/],
    ['{"Note": "5 calls a minute"}', "unreadable", /JSON.*5 calls a minute/],
    [JSON.stringify(json.records).slice(0, -9), "unreadable", /JSON/],
    [written("xls", datedRows()).slice(0, 700), "unreadable", /damaged/],
    [workbook({ A: [[{ with: 't="s"', value: 7 }]], B: [[1], [2]] }), "unreadable", /"A" is damaged/],
    [swollen, "too-large", /300 MB/],
    [repeated(1e6, 1000, "1"), "too-large", /20 million/],
    [repeated(400, 400, "x".repeat(2000)), "too-large", /300 MB/],
    [excelXml(Array(2000).fill(far)), "too-large", /20 million/],
    [`<table>${"<tr><td colspan=1000>1".repeat(21_000)}`, "too-large", /20 million/],
    [JSON.stringify(scattered), "too-large", /20 million/],
  ] as const) {
    await assert.rejects(engine.read({ name: "given", content }), { code, message, file: "given" });
  }
});
