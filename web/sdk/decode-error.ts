/** A failure to decode a file, shaped like the engine's errors. */
export class DecodeError extends Error {
  readonly code: "unreadable" | "too-large" | "bad-request";
  readonly file: string;
  field?: string;
  choices?: string[];

  constructor(code: DecodeError["code"], file: string, message: string) {
    super(`${file || "The file"}: ${message}`);
    this.code = code;
    this.file = file;
  }
}
