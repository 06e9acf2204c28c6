// Packs the libraries of web/sdk/libraries.ts as a custom section of a WebAssembly file.
import { librarySection } from "../web/sdk/libraries";
import { bundle } from "./bundle";

export async function bundleLibraries(): Promise<string> {
  const { script } = await bundle("web/sdk/libraries-entry.ts", { globalName: "libraries", drop: ["console"] });
  return `globalThis.loadLibraries=function(){${script}return libraries};\n`;
}

/** A custom section has the id 0, and may follow all others. */
export async function librariesAsSection(): Promise<Uint8Array> {
  const body = Buffer.concat([sized(Buffer.from(librarySection)), Buffer.from(await bundleLibraries())]);
  return Buffer.concat([Buffer.of(0), sized(body)]);
}

/** Puts the length first, in LEB128. */
function sized(bytes: Uint8Array): Uint8Array {
  const length: number[] = [];
  let left = bytes.length;
  for (; left >= 0x80; left >>= 7) length.push((left & 0x7f) | 0x80);
  return Buffer.concat([Buffer.of(...length, left), bytes]);
}
