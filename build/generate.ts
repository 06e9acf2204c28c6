// Writes what follows from the Go structs, and the stamp that ties a build's script to its wasm.
import { execFileSync } from "node:child_process";
import type { Field, Schema } from "../web/sdk/schema";
import { fingerprint, fromRoot, holds, readText, write } from "./files";
import { typeName } from "./type-name";

const banner = "// Generated from the Go structs by `make generate`. Do not edit.\n";

const comment = (doc: string, indent = "") => (doc ? `${indent}/** ${doc.replaceAll("*/", "* /")} */\n` : "");

const member = ({ name, doc, shape, optional }: Field) =>
  `${comment(doc, "  ")}  ${name}${optional ? "?" : ""}: ${typeName(shape)};\n`;

function types({ operations, structs }: Schema): string {
  const methods = Object.entries(operations).map(
    ([name, { doc, request, result }]) =>
      `${comment(doc, "  ")}  ${name}: { request: ${request}; result: ${result} };\n`,
  );
  const interfaces = Object.entries(structs).map(
    ([name, { doc, fields }]) => `${comment(doc)}export interface ${name} {\n${fields.map(member).join("")}}\n`,
  );
  return [banner, `export interface Operations {\n${methods.join("")}}\n`, ...interfaces].join("\n");
}

function operationList({ operations, structs }: Schema): string {
  const entries = Object.entries(operations).map(([name, { request }]) => {
    return `  ${name}: { readsFiles: ${structs[request]?.fields.some((field) => field.name === "files")} },\n`;
  });
  return `${banner}\nexport const operations = {\n${entries.join("")}};\n`;
}

const described = execFileSync("go", ["run", "-trimpath", "./wasm/generate"], {
  cwd: fromRoot(),
  encoding: "utf8",
  stdio: ["ignore", "pipe", "inherit"],
});
const schema: Schema = JSON.parse(described);
const goVersion = execFileSync("go", ["env", "GOVERSION"], { cwd: fromRoot(), encoding: "utf8" });

const outputs = {
  "web/sdk/types.gen.ts": types(schema),
  "web/sdk/operations.gen.ts": operationList(schema),
  "web/sdk/schema.gen.ts": `${banner}import type { Schema } from "./schema";\n\nexport const schema: Schema = ${described.trim()};\n`,
};
for (const [path, text] of Object.entries(outputs)) if (!holds(path, text)) write(path, text);

const contract = [described, goVersion, readText("web/sdk/bridge.ts"), readText("web/sdk/parcel.ts")];
write("dist/.stamp", `${schema.version}+${fingerprint(contract.join())}`);
