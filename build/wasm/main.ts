import { fromRoot, write } from "../files";
import { compileEngine } from "./compile";

write("dist/tailgauge.wasm", compileEngine({ linked: fromRoot("dist/.linked.wasm"), debug: !!process.env.SYMBOLS }));
