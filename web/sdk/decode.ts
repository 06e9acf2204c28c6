// Prepares files for the Go reader: unpacks workbooks, and turns the code pages that Go lacks into UTF-8.

import { DecodeError } from "./decode-error";
import { maxFileBytes } from "./decode-limits";
import { decodeText } from "./decode-text";
import { type DecodedSheet, unpackArchive } from "./decode-workbook";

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

export async function decodeFiles(
  inputs: readonly { name: string; content: Uint8Array | string }[],
  options: DecodeOptions = {},
): Promise<DecodedFile[]> {
  const files: DecodedFile[] = [];
  for (const { name, content } of inputs) {
    const own = Array.isArray(options.perFile) ? options.perFile.find((entry) => entry?.file === name) : undefined;
    files.push(await decodeFile(name, content, own?.encoding || options.encoding));
  }
  return files;
}

async function decodeFile(name: string, content: Uint8Array | string, encoding?: string): Promise<DecodedFile> {
  if (content.length > maxFileBytes) {
    const size = Math.ceil(content.length / 2 ** 20);
    throw new DecodeError("too-large", name, `It has ${size} MB, and the limit is 100 MB. Keep fewer columns or rows.`);
  }
  if (typeof content === "string") return { name, content: new TextEncoder().encode(content), decodedFrom: "utf-8" };
  const isZip = [0x50, 0x4b, 3, 4].every((byte, i) => content[i] === byte);
  const unpacked = isZip ? await unpackArchive(name, content) : content;
  return Array.isArray(unpacked) ? { name, sheets: unpacked } : { name, ...decodeText(name, unpacked, encoding) };
}
