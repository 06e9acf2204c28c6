import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of the first of these programs that is installed. */
export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

export function succeeds(command: string, args: string[]): boolean {
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

/** Installs Debian packages where that needs no password, and says whether it did. */
export function installPackages(packages: string[]): boolean {
  const [runner = "env", ...flags] = process.getuid?.() === 0 ? ["env"] : ["sudo", "-n", "env"];
  if (!succeeds(runner, [...flags, "apt-get", "--version"])) return false;
  console.log(`Installing ${packages.join(", ")}`);
  const apt = (...args: string[]) =>
    spawnSync(runner, [...flags, "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args], {
      stdio: ["ignore", "ignore", "inherit"],
    }).status === 0;
  apt("update");
  return apt("install", "-y", "--no-install-recommends", ...packages);
}
