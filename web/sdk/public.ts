// What the package exports on every platform, beside createEngine.
export type { Engine, EngineOptions, Input } from "./engine";
export { type ErrorCode, TailgaugeError } from "./errors";
export type { FileInput } from "./files";
export type { Control, Progress } from "./job";
export type { FigureOptions } from "./short";
export type * from "./types.gen";
