// Reads workbooks with SheetJS. Dates stay serial numbers until they are written here, so no time zone touches them.
import type { CellObject, WorkBook } from "@e965/xlsx";
import { DecodeError } from "./decode-error";
import { maxCells } from "./decode-limits";
import { type DecodedSheet, quoted, SheetWriter, tooManyCells } from "./decode-sheet";
import { libraries } from "./libraries";

/** Takes an .xls, a zip archive whose parts are stored, or XML. */
export function workbookSheets(file: string, content: Uint8Array | string): DecodedSheet[] {
  const book = open(file, content);
  const { isDateFormat } = libraries(file);
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const dateFormats = new Map<unknown, boolean>();
  const isDate = ({ z }: CellObject) => {
    if (!dateFormats.has(z)) dateFormats.set(z, typeof z === "string" && isDateFormat(z));
    return dateFormats.get(z);
  };
  const write = (cell: CellObject) =>
    cell.t === "n" && isDate(cell) ? dateText(Number(cell.v), from1904, String(cell.z)) : cellText(cell);
  const writer = new SheetWriter(file);
  for (const name of book.SheetNames) {
    const sheet = book.Sheets[name];
    // The library passes over a sheet that it cannot read, and another sheet would be read in its place.
    if (!sheet && book.bookType === "xlsx") {
      const message = `The sheet ${JSON.stringify(name)} is damaged. Open the workbook, and save it again as .xlsx or CSV.`;
      throw new DecodeError("unreadable", file, message);
    }
    // A chart holds a copy of the values that it plots.
    if (sheet?.["!type"] !== "chart") writer.add<CellObject>(name, sheet?.["!data"] ?? [], write);
  }
  if (writer.sheets.length > 0) return writer.sheets;
  throw new DecodeError("unreadable", file, "This workbook has no sheet of cells. Export the data again.");
}

function open(file: string, content: Uint8Array | string): WorkBook {
  const { readWorkbook } = libraries(file);
  const type = typeof content === "string" ? "string" : "array";
  const lean = { cellText: false, cellHTML: false, cellFormula: false };
  try {
    return readWorkbook(content, { type, dense: true, cellNF: true, ...lean });
  } catch (cause) {
    const detail = cause instanceof Error ? cause.message.slice(0, 120) : String(cause);
    const message = /password|encrypt/i.test(detail)
      ? "This workbook has a password. Open it, and save it without one."
      : `This workbook is damaged, or is no workbook (${detail}). Open it, and save it again as .xlsx or CSV.`;
    throw new DecodeError("unreadable", file, message);
  }
}

/** By their numbers in the file formats. */
const errors: Record<string, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
};

function cellText({ t: type, v: value }: CellObject): string {
  if (type === "e") return errors[String(value)] ?? "#N/A";
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? quoted(value) : String(value);
}

/** Serial numbers carry rounding error, so 23:59:59.999 is the next midnight. Excel counts a 29 February 1900. */
function dateText(serial: number, from1904: boolean, format: string): string {
  const daysTo1970 = from1904 ? 24107 : 25569 - Number(serial < 60);
  const date = new Date(Math.round((serial - daysTo1970) * 86400) * 1000);
  if (Number.isNaN(date.getTime())) return "#NUM!";
  const iso = date.toISOString();
  const timeAlone = serial >= 0 && serial < (/[yd]/i.test(format) ? 1 : 367);
  return timeAlone ? iso.slice(11, 19) : iso.slice(0, 19).replace("T00:00:00", "");
}

/** Takes Excel's XML of 2003, or a flat OpenDocument file. */
export function xmlSheets(file: string, xml: string): DecodedSheet[] {
  // The library would make 0 of an empty number, and nothing of "1,234.5".
  const mended = xml.replace(/Type="Number"(?=[^<>]*>(?!\s*[-+]?\d*\.?\d+(e[-+]?\d+)?\s*<))/gi, 'Type="String"');
  return workbookSheets(file, `<?xml version="1.0"?>${checkedOpenDocument(file, mended)}`);
}

/** OpenDocument repeats rows and cells by a count, and the library makes each copy, so they are counted first. */
export function checkedOpenDocument(file: string, xml: string): string {
  const times = (tag: string, what: string) =>
    Number(tag.includes(what) && new RegExp(`${what}=["']\\s*\\+?(\\d+)`).exec(tag)?.[1]) || 1;
  let [cells, rows] = [0, 1];
  for (const [tag, part] of xml.matchAll(/<(?:[\w-]+:)?table-(row|cell)[\s>][^<>]*/g)) {
    if (part === "row") rows = times(tag, "rows-repeated");
    else if (!tag.endsWith("/")) cells += rows * times(tag, "columns-repeated");
  }
  if (cells > maxCells) throw tooManyCells(file);
  // The library passes over a cell that closes itself, although it may have a value.
  return xml.replace(/<((?:[\w-]+:)?table-cell)(\s[^<>]*?[-:]value=[^<>]*)\/>/g, (_, name, attributes) => {
    return `<${name}${attributes}></${name}>`;
  });
}
