// What the package exports on every platform, beside createEngine.
export type { Control, Engine, EngineOptions, FigureOptions, FileInput, Input, Progress } from "./api";
export { type ErrorCode, TailgaugeError } from "./errors";
export type * from "./types.gen";
