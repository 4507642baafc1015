// Fails if a first visit, gzipped and less fonts, is over budget.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const BUDGET_KB = 500;

const files = readdirSync("dist", { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && entry.parentPath !== join("dist", "fonts"))
  .map((entry) => readFileSync(join(entry.parentPath, entry.name)));
const kilobytes = files.reduce((sum, bytes) => sum + gzipSync(bytes, { level: 9 }).length, 0) / 1000;

console.log(`First visit: ${kilobytes.toFixed(0)} KB gzipped, less fonts. The budget is ${BUDGET_KB} KB.`);
process.exitCode = kilobytes <= BUDGET_KB ? 0 : 1;
