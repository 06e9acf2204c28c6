import { compileEngine } from "./compile";

compileEngine("dist/tailgauge.wasm", { symbols: Boolean(process.env.SYMBOLS) });
