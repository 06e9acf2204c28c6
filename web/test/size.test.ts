import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { filesUnder, fromRoot } from "../../build/files";

const budget = 2_000_000;

test("the first load is at most 2 MB gzipped", (t) => {
  // privacy.test.ts shows that the page loads these and no others.
  const loaded = filesUnder("dist/site").filter((name) => /^(index\.html|sw\.js|app-|tailgauge-)/.test(name));
  const sizes = loaded.map((name) => gzipSync(readFileSync(fromRoot("dist/site", name)), { level: 9 }).length);
  const total = sizes.reduce((sum, size) => sum + size);
  t.diagnostic(`${total} bytes: ${loaded.map((name, i) => `${name} ${sizes[i]}`).join(", ")}`);
  assert.equal(loaded.length, 5);
  assert.ok(total <= budget, `${total} bytes`);
});
