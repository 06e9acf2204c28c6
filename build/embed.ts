// Builds the embeddable element: embed.js, and the script that brings it the engine.
import { simulatePrices } from "../web/app/samples/simulate";
import { bundle } from "./bundle";
import { fingerprint, write } from "./files";

export async function buildEmbed(site: string, packedWasm: string): Promise<void> {
  const carrier = `document.currentScript.dispatchEvent(new CustomEvent("tailgauge-engine",{detail:"${packedWasm}"}));\n`;
  const engine = `embed-engine-${fingerprint(carrier)}.js`;
  const { script, styles } = await bundle("web/embed/main.ts", { conditions: ["tailgauge-embed"] });
  write(`${site}/${engine}`, carrier);
  write(`${site}/embed.js`, `(function(EMBED){${script}})(${JSON.stringify({ styles, engine })});\n`);
  // The file that the manual's live examples read.
  const index = { name: "Simulated index", price: 4820, drift: 0.07, beta: 1, own: 0 };
  write(`${site}/docs/prices.csv`, simulatePrices([index], 1501, 3));
}
