import { fail } from "../errors";

/** A module of one function, which makes a vector: the header, then its type, its declaration and its code. */
const probe = [
  [0, 97, 115, 109, 1, 0, 0, 0],
  [1, 5, 1, 96, 0, 1, 123],
  [3, 2, 1, 0],
  [10, 8, 1, 6, 0, 65, 0, 253, 15, 11],
];

/** Without this, the compiler's complaint would read as if the engine's file were damaged. */
export function requireSimd(host: string, remedy: string): void {
  if (WebAssembly.validate(Uint8Array.from(probe.flat()))) return;
  throw fail(
    "internal",
    `${host} lacks WebAssembly SIMD, which Tailgauge needs. ${remedy} An x86 processor must have SSE4.1.`,
  );
}
