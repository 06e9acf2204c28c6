// Reading against Papa Parse, which only splits and types cells, on the same files: 3 MB and 30 MB of each layout.
import Papa from "papaparse";
import { simulatePrices } from "../../web/test/market";
import type { Bench } from "./harness";

const assets = 100;
const day = (t: number) => new Date(Date.UTC(1900, 0, 1 + t)).toISOString().slice(0, 10);
const names = Array.from({ length: assets }, (_, i) => `S${i}`);
const paths = simulatePrices(1000, names).series;
const price = (asset: number, t: number) => paths[asset]?.values[Math.abs((t % 1998) - 999)] ?? Number.NaN;

/** Each layout's heading, and the rows of one day. */
const layouts: Record<string, [string, (t: number) => string]> = {
  wide: [`Date,${names}`, (t) => `${day(t)},${names.map((_, i) => price(i, t).toFixed(4))}`],
  "wide, 17 digits": [`Date,${names}`, (t) => `${day(t)},${names.map((_, i) => price(i, t))}`],
  long: ["date,ticker,close", (t) => names.map((name, i) => `${day(t)},${name},${price(i, t).toFixed(2)}`).join("\n")],
  "quoted, decimal commas": [
    `Datum;${names.join(";")}`,
    (t) => `${day(t).split("-").reverse().join(".")};${names.map((_, i) => german(100 * price(i, t))).join(";")}`,
  ],
};

const german = (x: number) =>
  `"${x
    .toFixed(2)
    .replace(".", ",")
    .replace(/\d(?=\d{3},)/, "$&.")}"`;

function fileOf(heading: string, rowsOf: (t: number) => string, megabytes: number): Uint8Array {
  const rows = [heading];
  for (let size = 0; size < megabytes * 1e6; size += (rows.at(-1)?.length ?? 0) + 1) rows.push(rowsOf(rows.length));
  return new TextEncoder().encode(rows.join("\n"));
}

export default async function (bench: Bench) {
  for (const [layout, [heading, rowsOf]] of Object.entries(layouts)) {
    const measure = async (megabytes: number) => {
      const content = fileOf(heading, rowsOf, megabytes);
      const engine = await bench.engine();
      const read = async () => (await engine.read({ name: "prices.csv", content })).series.length;
      if ((await read()) !== assets) throw new Error(`The ${layout} file was misread.`);
      const memory = bench.memory(engine);
      const { cpu } = await bench.time(`${layout}, ${megabytes} MB`, read, {
        runs: 3,
        warmUps: megabytes < 10 ? 3 : 0,
      });
      bench.note(`${layout}, ${megabytes} MB: wasm memory`, memory, " MB");
      engine.close();
      return { cpu, memory, content };
    };
    const [small, large] = [await measure(3), await measure(30)];
    const parse = () => Papa.parse(new TextDecoder().decode(large.content), { dynamicTyping: true }).data.length;
    const papa = await bench.time(`${layout}, 30 MB: Papa Parse`, parse, { runs: 3, warmUps: 0 });
    bench.target(`${layout}: speed against Papa Parse`, papa.cpu / large.cpu, { atLeast: 1 });
    bench.target(`${layout}: time for ten times the file`, large.cpu / small.cpu, { atMost: 13 });
    bench.target(`${layout}: memory for ten times the file`, large.memory / small.memory, { atMost: 11 });
  }
}
