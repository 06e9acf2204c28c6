import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path within the checkout. */
export function fromRoot(...steps: string[]): string {
  return join(fileURLToPath(new URL("..", import.meta.url)), ...steps);
}

export function readText(path: string): string {
  return readFileSync(fromRoot(path), "utf8");
}

export function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(fromRoot(path)), { recursive: true });
  writeFileSync(fromRoot(path), content);
}

export function holds(path: string, text: string): boolean {
  return existsSync(fromRoot(path)) && readText(path) === text;
}

/** The files under a folder, relative to it, in order and with forward slashes. */
export function filesUnder(folder: string): string[] {
  return readdirSync(fromRoot(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(fromRoot(folder, name)).isFile())
    .map((name) => name.replaceAll("\\", "/"))
    .sort();
}

export function sha256(content: string | Uint8Array, encoding: "hex" | "base64"): string {
  return createHash("sha256").update(content).digest(encoding);
}

export function fingerprint(content: string | Uint8Array): string {
  return sha256(content, "hex").slice(0, 10);
}
