// Prepares files for the Go reader: finds the sheets in workbooks, web pages and JSON, and turns the code pages that Go lacks into UTF-8.

import { unpackArchive } from "./decode-archive";
import { DecodeError } from "./decode-error";
import { htmlSheets } from "./decode-html";
import { jsonSheets } from "./decode-json";
import { maxFileBytes } from "./decode-limits";
import type { DecodedSheet } from "./decode-sheet";
import { decodeText, openingOf, wholeText } from "./decode-text";
import { workbookSheets, xmlSheets } from "./decode-workbook";

/** A file as the Go reader takes it. */
export interface DecodedFile {
  name: string;
  content?: Uint8Array;
  decodedFrom?: string;
  sheets?: DecodedSheet[];
}

interface DecodeOptions {
  encoding?: string;
  perFile?: readonly { file: string; encoding?: string }[];
}

export function decodeFiles(
  inputs: readonly { name: string; content: Uint8Array | string }[],
  options: DecodeOptions = {},
): DecodedFile[] {
  return inputs.map(({ name, content }) => {
    const own = Array.isArray(options.perFile) ? options.perFile.find((entry) => entry?.file === name) : undefined;
    return decodeFile(name, content, own?.encoding || options.encoding);
  });
}

const zipMark = [0x50, 0x4b, 3, 4];
/** A compound file, and the bare records of Excel 2 to 5, which some exporters still write. */
const oldWorkbookMarks = [
  [0xd0, 0xcf, 0x11, 0xe0],
  ...[0, 2, 4, 8].flatMap((version) => [4, 6, 8, 16].map((size) => [9, version, size, 0])),
];

const startsWith = (content: Uint8Array, mark: number[]) => mark.every((byte, i) => content[i] === byte);

/** A file is known by its content, never by its name. */
function decodeFile(name: string, content: Uint8Array | string, encoding?: string): DecodedFile {
  if (content.length > maxFileBytes) {
    const size = Math.ceil(content.length / 2 ** 20);
    throw new DecodeError("too-large", name, `It has ${size} MB, and the limit is 100 MB. Keep fewer columns or rows.`);
  }
  if (typeof content === "string") {
    const sheets = sheetsInText(name, content.slice(0, 4096), () => content);
    return sheets ?? { name, content: new TextEncoder().encode(content), decodedFrom: "utf-8" };
  }
  const unpacked = startsWith(content, zipMark) ? unpackArchive(name, content) : content;
  if (Array.isArray(unpacked)) return { name, sheets: unpacked };
  if (oldWorkbookMarks.some((mark) => startsWith(unpacked, mark)))
    return { name, sheets: workbookSheets(name, unpacked) };
  const sheets = sheetsInText(name, openingOf(unpacked), () => wholeText(name, unpacked, encoding));
  return sheets ?? { name, ...decodeText(name, unpacked, encoding) };
}

/** The texts that hold tables in markup, by how they open. */
const markups = [
  {
    opens: /^\s*<.*(schemas-microsoft-com:office:spreadsheet|xmlns:office:1\.0)/s,
    unless: /<html[\s>]/i,
    read: xmlSheets,
  },
  { opens: /^\s*(?=<).*<(html|head|body|meta|style|div|table)[\s>]/is, read: htmlSheets },
  { opens: /^\s*(\{|\[\s*[[{])/, read: jsonSheets },
];

/** Where it finds no table, the Go reader says what the text is. */
function sheetsInText(name: string, opening: string, whole: () => string): DecodedFile | undefined {
  const markup = markups.find(({ opens, unless }) => opens.test(opening) && !unless?.test(opening));
  const sheets = markup?.read(name, whole().trimStart()) ?? [];
  return sheets.length > 0 ? { name, sheets } : undefined;
}
