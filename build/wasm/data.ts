// Reads and rewrites the data section of a module from Go's linker.

const headerBytes = 8;
const dataSection = 11;
const [i32Const, end] = [0x41, 0x0b];

/**
 * The linker cuts the data at every run of eight zeros, into some 70,000 segments whose offsets do not compress.
 * Cutting only at long runs gives the same memory for 6% less to download.
 */
const shortestCut = 256;

class Cursor {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  /** LEB128. Addresses are signed, but never negative, so they read the same way. */
  number(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at++] ?? 0;
      value += (byte % 128) * scale;
      if (byte < 128) return value;
    }
  }

  block(): Uint8Array {
    const length = this.number();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  expect(value: number): void {
    if (this.number() !== value) throw new Error("The module's data section is not as Go's linker writes it.");
  }
}

/** LEB128 with the sign bit clear, so that it serves as signed or unsigned. */
const leb = (value: number): number[] => (value < 64 ? [value] : [(value % 128) + 128, ...leb(value >>> 7)]);

/** Lets `edit` change the memory that the module starts with, and returns the module with that memory. */
export function rewriteData(module: Uint8Array, edit: (memory: Buffer) => void): Buffer {
  for (const cursor = new Cursor(module, headerBytes); cursor.at < module.length; ) {
    const start = cursor.at;
    const [id, body] = [cursor.number(), cursor.block()];
    if (id !== dataSection) continue;
    const memory = toMemory(new Cursor(body));
    edit(memory);
    const segments = toSegments(memory);
    const header = Uint8Array.of(dataSection, ...leb(segments.length));
    return Buffer.concat([module.subarray(0, start), header, segments, module.subarray(cursor.at)]);
  }
  throw new Error("The module has no data section.");
}

function toMemory(cursor: Cursor): Buffer {
  const segments = Array.from({ length: cursor.number() }, () => {
    cursor.expect(0);
    cursor.expect(i32Const);
    const offset = cursor.number();
    cursor.expect(end);
    return { offset, data: cursor.block() };
  });
  const memory = Buffer.alloc(segments.reduce((size, { offset, data }) => Math.max(size, offset + data.length), 0));
  for (const { offset, data } of segments) memory.set(data, offset);
  return memory;
}

function toSegments(memory: Buffer): Buffer {
  const cut = Buffer.alloc(shortestCut);
  const segments: Uint8Array[] = [];
  for (let start = 0; start < memory.length; start++) {
    if (memory[start] === 0) continue;
    const found = memory.indexOf(cut, start);
    const data = memory.subarray(start, found < 0 ? undefined : found);
    segments.push(Buffer.concat([Uint8Array.of(0, i32Const, ...leb(start), end, ...leb(data.length)), data]));
    start += data.length;
  }
  return Buffer.concat([Uint8Array.from(leb(segments.length)), ...segments]);
}
