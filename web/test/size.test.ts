import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { filesUnder, fromRoot } from "../../build/files";

// privacy.test.ts shows that the page loads these files and no others, and that the opening needs no engine.
const budgets = [
  { what: "the opening page", names: /^(index\.html|app-)/, count: 3, bytes: 200_000 },
  { what: "the first load", names: /^(index\.html|sw\.js|app-|tailgauge-)/, count: 5, bytes: 3_200_000 },
];

for (const { what, names, count, bytes } of budgets) {
  test(`${what} is at most ${bytes / 1000} KB gzipped`, (t) => {
    const loaded = filesUnder("dist/site").filter((name) => names.test(name));
    const sizes = loaded.map((name) => gzipSync(readFileSync(fromRoot("dist/site", name)), { level: 9 }).length);
    const total = sizes.reduce((sum, size) => sum + size);
    t.diagnostic(`${total} bytes: ${loaded.map((name, i) => `${name} ${sizes[i]}`).join(", ")}`);
    assert.equal(loaded.length, count);
    assert.ok(total <= bytes, `${total} bytes`);
  });
}
