// Go keeps a function name, file and line for every instruction, to print in stack traces. The engine prints none,
// the tables are 9% of the download, and no linker flag leaves them out. Their layout is that of pcHeader and _func
// in Go's runtime.

/** The magic number of the layout that Go has used since 1.20, then the padding, instruction and pointer sizes. */
const signature = Buffer.of(0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8);
const header = { functions: 8, names: 32, namesEnd: 40, pcTables: 56, functionTable: 64 };
const func = { stackTable: 16, fileTable: 20, lineTable: 24, otherCount: 28, otherTables: 44 };

/** Blanks the tables, which the runtime then reports as "?". An unknown layout is left as it is. */
export function dropTraceTables(memory: Buffer): void {
  const base = memory.indexOf(signature);
  if (base < 0) return;
  const word = (at: number) => memory.readUInt32LE(at);
  const pcTables = base + word(base + header.pcTables);
  const functionTable = base + word(base + header.functionTable);

  dropNames(memory.subarray(base + word(base + header.names), base + word(base + header.namesEnd)));

  // Functions share equal tables, whatever they are for: one goes only if it serves nothing else.
  const [needed, dropped] = [new Set<number>([0]), new Set<number>()];
  for (let i = 0; i < word(base + header.functions); i++) {
    const at = functionTable + word(functionTable + 8 * i + 4);
    needed.add(word(at + func.stackTable));
    for (let k = 0; k < word(at + func.otherCount); k++) needed.add(word(at + func.otherTables + 4 * k));
    for (const field of [func.fileTable, func.lineTable]) {
      dropped.add(word(at + field));
      memory.writeUInt32LE(0, at + field);
    }
  }

  const starts = [...new Set([...needed, ...dropped])].sort((a, b) => a - b);
  for (const [i, start] of starts.entries()) {
    if (!needed.has(start)) memory.fill(0, pcTables + start, pcTables + (starts[i + 1] ?? start));
  }
}

/** Beyond traces, the runtime reads only its own names, and those of pointer methods to report a nil receiver. */
function dropNames(names: Buffer): void {
  for (const { 0: name, index } of names.toString("latin1").matchAll(/[^\0]+/g)) {
    if (!/^(runtime|internal|reflect)\b|^[^[]*\.\(\*/.test(name)) names.fill(0, index, index + name.length);
  }
}
