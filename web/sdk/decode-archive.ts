// Unpacks zip archives within the limits, so that the workbook library never inflates anything.
import { strFromU8, strToU8, type UnzipFileInfo, type Unzipped, unzipSync, zipSync } from "fflate";
import { DecodeError } from "./decode-error";
import { maxUnzippedBytes } from "./decode-limits";
import type { DecodedSheet } from "./decode-sheet";
import { checkedOpenDocument, workbookSheets } from "./decode-workbook";

/** Each kind of workbook: the part that shows it, the parts that it needs, and what to do before the library reads them. */
const workbooks = [
  { sign: /^xl\/workbook\.xml$/, needs: /\.(xml|rels)$/, mend: mendExcel },
  { sign: /^xl\/workbook\.bin$/, needs: /\.(xml|rels|bin)$/, mend: () => {} },
  { sign: /^content\.xml$/, needs: /^(content|styles|META-INF\/manifest)\.xml$/, mend: mendOpenDocument },
];

const textFiles = /^(?!__MACOSX).*\.(csv|tsv|txt)$/i;
const otherDataFiles = /^(?!__MACOSX).*\.(json|jsonl|xls)$/i;

/** Gives the sheets of a workbook, or the one file of data in any other zip archive. */
export function unpackArchive(name: string, archive: Uint8Array): DecodedSheet[] | Uint8Array {
  const entries: UnzipFileInfo[] = [];
  unzip(name, archive, (entry) => entries.push(entry) < 0);
  const has = (pattern: RegExp) => entries.some((entry) => pattern.test(entry.name));
  const workbook = workbooks.find(({ sign }) => has(sign));
  const needs = workbook?.needs ?? (has(textFiles) ? textFiles : otherDataFiles);
  const wanted = entries.filter((entry) => needs.test(entry.name));
  if (!workbook && wanted.length !== 1) throw new DecodeError("unreadable", name, describeArchive(has, wanted.length));
  const size = wanted.reduce((sum, entry) => sum + Math.max(entry.size, entry.originalSize), 0);
  if (size > maxUnzippedBytes) {
    const message = `It unzips to ${Math.ceil(size / 2 ** 20)} MB, and the limit is 300 MB. Keep fewer sheets, columns or rows.`;
    throw new DecodeError("too-large", name, message);
  }
  const parts = unzip(name, archive, (entry) => needs.test(entry.name));
  if (!workbook) return Object.values(parts)[0] ?? new Uint8Array();
  workbook.mend(parts, name);
  return workbookSheets(name, zipSync(parts, { level: 0 }));
}

function unzip(name: string, archive: Uint8Array, filter: (entry: UnzipFileInfo) => boolean): Unzipped {
  try {
    return unzipSync(archive, { filter });
  } catch {
    const message = "This workbook or archive is damaged or cut short. Download or save it again.";
    throw new DecodeError("unreadable", name, message);
  }
}

function describeArchive(has: (pattern: RegExp) => boolean, files: number): string {
  if (has(/^Index\/.*\.iwa$/)) return "This is a Numbers document. Export it as .xlsx or CSV.";
  if (has(/^word\//)) return "This is a Word document. Copy its table and paste that.";
  return `This is a zip archive with ${files} text files. Unpack it, and load the files that you need.`;
}

function rewrite(parts: Unzipped, paths: RegExp, change: (xml: string) => string): void {
  for (const [path, bytes] of Object.entries(parts)) {
    if (!paths.test(path)) continue;
    const xml = strFromU8(bytes);
    const changed = change(xml);
    if (changed !== xml) parts[path] = strToU8(changed);
  }
}

function mendOpenDocument(parts: Unzipped, name: string): void {
  rewrite(parts, /^content\.xml$/, (xml) => checkedOpenDocument(name, xml));
}

const schemas = "http://schemas.openxmlformats.org";

function mendExcel(parts: Unzipped): void {
  // As text, an ISO date keeps its written day; the library would move one with a zone to UTC.
  rewrite(parts, /^xl\/worksheets\/[^/]+$/, (xml) => xml.replace(/( t=["'])d(?=["'][^<>]*>\s*<)/g, "$1str"));
  // The library gives no format for the built-in dates of East Asia.
  rewrite(parts, /^xl\/styles\.xml$/, (xml) => xml.replace(/(xf [^<>]*?numFmtId=")(2[7-9]|3[0146]|5[0-8])"/g, '$114"'));
  // A chart is of no use, and one that the library cannot follow would pass for a damaged sheet.
  rewrite(parts, /^xl\/chartsheets\/[^/]+$/, () => "<chartsheet></chartsheet>");
  // Small writers leave out what the library insists on.
  rewrite(parts, /^xl\/workbook\.xml$/, (xml) =>
    xml.replace(/<workbook(?=[\s>])(?![^<>]*\sxmlns=)/, `$& xmlns="${schemas}/spreadsheetml/2006/main"`),
  );
  const listed = ["styles", "sharedStrings"]
    .filter((part) => parts[`xl/${part}.xml`])
    .map(
      (part) =>
        `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${part}+xml"/>`,
    );
  parts["[Content_Types].xml"] ??= strToU8(
    `<Types xmlns="${schemas}/package/2006/content-types">${listed.join("")}</Types>`,
  );
}
