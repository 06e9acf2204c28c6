// The public types that are not generated.
import type { BookRiskRequest, BookRiskResult, Operations, RiskRequest } from "./types.gen";

export interface EngineOptions {
  /** The most workers to use (default: one per core, up to 8). All but the first start only when needed. */
  workers?: number;
  /** Where tailgauge.wasm is, if not beside the script. */
  wasmUrl?: string | URL;
}

/** A request as a caller may write it: a column may also be a plain array, with null for a gap. */
export type Input<T> = T extends Float64Array
  ? ArrayLike<number | null>
  : T extends Uint8Array
    ? T
    : T extends (infer Item)[]
      ? readonly Input<Item>[]
      : T extends object
        ? { [Name in keyof T]: Input<T[Name]> }
        : T;

type Method<Request, Result> = "files" extends keyof Request
  ? (
      files: FileInput | readonly FileInput[],
      overrides?: Input<Omit<Request, "files">>,
      control?: Control<Result>,
    ) => Promise<Result>
  : (request: Input<Request>, control?: Control<Result>) => Promise<Result>;

export type Methods = {
  [Name in keyof Operations]: Method<Operations[Name]["request"], Operations[Name]["result"]>;
};

export interface Engine extends Methods, ShortForms {
  /** Ends the workers, and cancels the calls in hand. An idle engine does not keep Node running. */
  close(): void;
}

export interface Progress {
  /** The units of work that are finished. */
  done: number;
  total: number;
}

/** How to follow and cancel a call. */
export interface Control<Result = unknown> {
  /** Aborting it rejects the call at once, with the code `cancelled`. */
  signal?: AbortSignal;
  /** Called as work advances. A call that is done in one piece reports nothing. */
  onProgress?: (progress: Progress) => void;
  /** Called a few times a second with the result so far, by operations that have one. */
  onPartial?: (result: Result) => void;
}

/** A file, its bytes or its text. Give a name to have it in messages, and in the names of series that have none. */
export type FileInput = Blob | ArrayBuffer | Uint8Array | string | { name: string; content: Uint8Array | string };

/** The settings of a short form: one model, and those of `risk` that bear on it. */
export type FigureOptions = { model?: string } & Pick<
  RiskRequest,
  | "kind"
  | "last"
  | "changes"
  | "mean"
  | "volatility"
  | "decay"
  | "order"
  | "tailShare"
  | "quantile"
  | "horizon"
  | "paths"
  | "seed"
>;

export type Figure = (
  returns: ArrayLike<number | null>,
  confidence: number,
  options?: FigureOptions,
  control?: Control<never>,
) => Promise<number>;

export interface ShortForms {
  /** The next period's value at risk from a list of returns, oldest first. The default model is the lead: blend, evt above 99.5%, or gc-ml if a filter or a law is set. */
  valueAtRisk: Figure;
  /** The next period's expected shortfall, with the arguments of `valueAtRisk`. */
  expectedShortfall: Figure;
  /** `bookRisk` with the one model delta-gamma-q. */
  deltaGammaQ(
    request: Input<Omit<BookRiskRequest, "models">>,
    control?: Control<BookRiskResult>,
  ): Promise<BookRiskResult>;
}
