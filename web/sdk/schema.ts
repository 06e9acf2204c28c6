/** The engine's operations and structs, as wasm/generate describes them. */
export interface Schema {
  version: string;
  operations: Record<string, { doc: string; request: string; result: string }>;
  structs: Record<string, { doc: string; fields: Field[] }>;
}

export interface Field {
  name: string;
  doc: string;
  shape: Shape;
  optional?: boolean;
  /** The embedded Go struct that brings the field in. */
  from?: string;
}

export type Shape =
  | { kind: "string" | "number" | "integer" | "boolean" | "vector" | "bytes" | "unknown" }
  | { kind: "list" | "map" | "nullable"; of: Shape }
  | { kind: "struct"; name: string };
