import { appendFileSync, rmSync } from "node:fs";
import { compileEngine } from "./compile";
import { fromRoot } from "./files";
import { librariesAsSection } from "./libraries";

// Go leaves an output that is up to date as it is, section and all.
rmSync(fromRoot("dist/tailgauge.wasm"), { force: true });
compileEngine("dist/tailgauge.wasm", { symbols: Boolean(process.env.SYMBOLS) });
appendFileSync(fromRoot("dist/tailgauge.wasm"), await librariesAsSection());
