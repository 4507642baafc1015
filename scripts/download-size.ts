// Fails if a first visit, gzipped and less fonts, is over budget.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const BUDGET_KB = 500;

const names = readdirSync("dist").filter((name) => name !== "fonts" && name !== "mixwell.html");
const kilobytes = (isCounted: (name: string) => boolean): number =>
  names.filter(isCounted).reduce((sum, name) => sum + gzipSync(readFileSync(join("dist", name)), { level: 9 }).length, 0) / 1000;
const isLater = (name: string): boolean => name.startsWith("mixwell-files");
const first = kilobytes((name) => !isLater(name));

console.log(`The page, with every lab: ${first.toFixed(1)} KB gzipped, less fonts. The budget is ${BUDGET_KB} KB.`);
console.log(`Files and lessons, fetched once the page is running: ${kilobytes(isLater).toFixed(1)} KB.`);
process.exitCode = first <= BUDGET_KB ? 0 : 1;
