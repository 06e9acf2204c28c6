import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const onMac = ["Chromium", "Google Chrome"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);

export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM || [...onPath, ...onMac].find((path) => existsSync(path));
}

/** For `chromium.launch`, and for `launchPersistentContext` where a test needs a profile that outlives a browser. */
export function launchOptions() {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error("No Chromium was found. Run `make chromium`, or set CHROMIUM to the path of one.");
  return { executablePath, args: ["--disable-gpu", "--disable-quic"] };
}
