import type { Fix, MessagePart, Problem } from "./types.gen";

export type ErrorCode =
  | "bad-request"
  | "unreadable"
  | "ambiguous"
  | "too-few-observations"
  | "no-variation"
  | "non-positive-price"
  | "too-large"
  | "cancelled"
  | "storage"
  | "internal";

/** An error as plain data, which is how it crosses between threads. */
export interface Failure {
  code: ErrorCode;
  message: string;
  parts?: MessagePart[];
  series?: string;
  field?: string;
  choices?: string[];
  problems?: Problem[];
  fix?: Fix;
  file?: string;
}

/** What every call rejects with. The message says what is wrong, where, and what to do. */
export class TailgaugeError extends Error {
  static {
    TailgaugeError.prototype.name = "TailgaugeError";
  }

  readonly code: ErrorCode;
  /** The message in pieces, where it names request fields. */
  declare readonly parts?: MessagePart[];
  /** The series that the data lacks, where that is the failure. */
  declare readonly series?: string;
  /** The request field that would settle it. */
  declare readonly field?: string;
  /** The values that the field could take. */
  declare readonly choices?: string[];
  /** The positions that cannot be modelled, where that is the failure. */
  declare readonly problems?: Problem[];
  /** A change to the request that avoids the failure. */
  declare readonly fix?: Fix;
  /** The input file concerned. */
  declare readonly file?: string;

  constructor({ code, message, ...help }: Failure) {
    super(message);
    this.code = code;
    Object.assign(this, help);
  }
}

export function fail(code: ErrorCode, message: string): TailgaugeError {
  return new TailgaugeError({ code, message });
}

export function messageOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}

/** Anything thrown, as a failure. The project's codes are lower case, unlike Node's; the unforeseen is internal. */
export function toFailure(cause: unknown): Failure {
  const { code, ...help } = Object(cause) as Partial<Failure>;
  if (typeof code !== "string" || !/^[a-z-]+$/.test(code)) {
    const message = `Tailgauge failed unexpectedly (${messageOf(cause)}). Your data is unchanged; please report this.`;
    return { code: "internal", message };
  }
  return { ...help, code, message: messageOf(cause) };
}
