import { existsSync } from "node:fs";
import { findOnPath } from "./system";

const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const onMac = ["Chromium", "Google Chrome"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);

export function findChromium(): string | undefined {
  return process.env.CHROMIUM || findOnPath(...names) || onMac.find((path) => existsSync(path));
}

/** For `chromium.launch`, and for `launchPersistentContext` where a test needs a profile that outlives a browser. */
export function launchOptions() {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error("No Chromium was found. Run `make chromium`, or set CHROMIUM to the path of one.");
  return { executablePath, args: ["--disable-gpu", "--disable-quic"] };
}
