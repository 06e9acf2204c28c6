// `make dist`: the site as one archive, to unpack on any static host.
import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { filesUnder, fromRoot, write } from "./files";

const archive = "dist/tailgauge-site.zip";
const entries = filesUnder("dist/site").map((name) => [name, readFileSync(fromRoot("dist/site", name))]);
write(archive, zipSync(Object.fromEntries(entries)));
console.log(`Wrote ${archive}`);
