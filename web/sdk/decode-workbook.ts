import { type UnzipFileInfo, type Unzipped, unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { DecodeError } from "./decode-error";
import { maxUnzippedBytes } from "./decode-limits";

/** A sheet as tab-separated UTF-8: text in quotes, numbers as stored, dates in ISO form. */
export interface DecodedSheet {
  name: string;
  content: Uint8Array;
}

/** Gives the sheets of a workbook, or the one text file of any other zip archive. */
export async function unpackArchive(name: string, archive: Uint8Array): Promise<DecodedSheet[] | Uint8Array> {
  const entries: UnzipFileInfo[] = [];
  unzip(name, archive, (entry) => entries.push(entry) < 0);
  const has = (pattern: RegExp) => entries.some((entry) => pattern.test(entry.name));
  const isWorkbook = has(/^xl\/workbook\.xml$/);
  const wanted = entries.filter((entry) =>
    (isWorkbook ? /\.(xml|rels)$/ : /^(?!__MACOSX).*\.(csv|tsv|txt)$/i).test(entry.name),
  );
  if (!isWorkbook && wanted.length !== 1)
    throw new DecodeError("unreadable", name, describeArchive(has, wanted.length));
  const size = wanted.reduce((sum, entry) => sum + Math.max(entry.size, entry.originalSize), 0);
  if (size > maxUnzippedBytes) {
    const message = `It unzips to ${Math.ceil(size / 2 ** 20)} MB, and the limit is 300 MB. Keep fewer sheets, columns or rows.`;
    throw new DecodeError("too-large", name, message);
  }
  const names = new Set(wanted.map((entry) => entry.name));
  const parts = unzip(name, archive, (entry) => names.has(entry.name));
  return isWorkbook ? readSheets(name, parts) : (Object.values(parts)[0] ?? new Uint8Array());
}

function unzip(name: string, archive: Uint8Array, filter: (entry: UnzipFileInfo) => boolean): Unzipped {
  try {
    return unzipSync(archive, { filter });
  } catch {
    throw new DecodeError(
      "unreadable",
      name,
      "This workbook or archive is damaged or cut short. Download or save it again.",
    );
  }
}

function describeArchive(has: (pattern: RegExp) => boolean, textFiles: number): string {
  if (has(/^xl\/workbook\.bin$/)) return "This is a binary workbook (.xlsb). Save it as .xlsx or CSV.";
  if (has(/^content\.xml$/)) return "This is an OpenDocument file. Save it as .xlsx or CSV.";
  if (has(/^Index\/.*\.iwa$/)) return "This is a Numbers document. Export it as .xlsx or CSV.";
  if (has(/^word\//)) return "This is a Word document. Copy its table and paste that.";
  return `This is a zip archive with ${textFiles} text files. Unpack it, and load the files that you need.`;
}

async function readSheets(name: string, parts: Unzipped): Promise<DecodedSheet[]> {
  // The library would inflate large parts in workers of its own, which the page's policy forbids; stored parts need none.
  const stored = zipSync(parts, { level: 0 });
  try {
    const sheets = await readWorkbook(stored.buffer as ArrayBuffer);
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      content: new TextEncoder().encode(data.map((row) => row.map(cellText).join("\t")).join("\n")),
    }));
  } catch (cause) {
    const detail = cause instanceof Error ? ` (${cause.message.slice(0, 120)})` : "";
    throw new DecodeError(
      "unreadable",
      name,
      `This workbook could not be read${detail}. Open it, and save it again as .xlsx or CSV.`,
    );
  }
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return dateText(cell);
  if (typeof cell === "string") return `"${cell.slice(0, 2000).replaceAll('"', '""')}"`;
  return cell === null || cell === undefined ? "" : String(cell);
}

/** Serial numbers carry rounding error, so 23:59:59.999 is the next midnight. Days before 1901 are times alone. */
function dateText(date: Date): string {
  const rounded = new Date(Math.round(date.getTime() / 1000) * 1000);
  if (Number.isNaN(rounded.getTime())) return "#NUM!";
  const iso = rounded.toISOString();
  return rounded.getUTCFullYear() < 1901 ? iso.slice(11, 19) : iso.slice(0, 19).replace("T00:00:00", "");
}
