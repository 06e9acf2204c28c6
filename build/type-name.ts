import type { Shape } from "../web/sdk/schema";

/** A shape as TypeScript writes it. */
export function typeName(shape: Shape): string {
  switch (shape.kind) {
    case "struct":
      return shape.name;
    case "nullable":
      return `${typeName(shape.of)} | null`;
    case "list":
      return shape.of.kind === "nullable" ? `(${typeName(shape.of)})[]` : `${typeName(shape.of)}[]`;
    case "map":
      return `{ [name: string]: ${typeName(shape.of)} }`;
    case "integer":
      return "number";
    case "vector":
      return "Float64Array";
    case "bytes":
      return "Uint8Array";
    default:
      return shape.kind;
  }
}
