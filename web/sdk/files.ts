import type { FileInput } from "./api";
import { maxFileBytes } from "./decode-limits";
import { fail, messageOf, TailgaugeError } from "./errors";
import type { RawFile } from "./protocol";

/** Fetches the bytes of each input. Decoding them is the worker's job. */
export function gatherFiles(input: FileInput | readonly FileInput[]): Promise<RawFile[]> {
  return Promise.all(([input].flat() as FileInput[]).map(gatherFile));
}

async function gatherFile(input: FileInput): Promise<RawFile> {
  const { name = "", content = input } = Object(input) as { name?: string; content?: unknown };
  if (typeof content === "string") return { name, content };
  if (content instanceof Blob) return { name, content: await bytesOf(content, name) };
  if (content instanceof ArrayBuffer) return { name, content: new Uint8Array(content) };
  if (ArrayBuffer.isView(content)) {
    return { name, content: new Uint8Array(content.buffer, content.byteOffset, content.byteLength) };
  }
  throw fail("bad-request", "Give a File, bytes or text to read, or a list of them.");
}

/** Refuses a file by its size, before it is read. */
export function checkFileSize(bytes: number, file: string): void {
  if (bytes <= maxFileBytes) return;
  const megabytes = (size: number) => `${Math.ceil((100 * size) / maxFileBytes)} MB`;
  const message = `${file || "The file"} has ${megabytes(bytes)}, and the limit is ${megabytes(maxFileBytes)}. Keep fewer rows or columns.`;
  throw new TailgaugeError({ code: "too-large", message, file });
}

async function bytesOf(blob: Blob, file: string): Promise<Uint8Array> {
  checkFileSize(blob.size, file);
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    const message = `${file || "The file"} could not be opened (${messageOf(cause)}). Choose it again.`;
    throw new TailgaugeError({ code: "unreadable", message, file });
  }
}
