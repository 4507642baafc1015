// The benchmark. Run it with scripts/bench; docs/performance.md gives the method.

import { cpus } from "node:os";
import { Browser } from "./browser.ts";
import { capacity } from "./capacity.ts";
import { growth } from "./growth.ts";
import { imputation } from "./imputation.ts";
import { loading } from "./loading.ts";
import { keystroke, models } from "./models.ts";
import { opening } from "./opening.ts";
import { peers } from "./peers.ts";
import { response } from "./response.ts";
import { scaling } from "./scaling.ts";
import { scoring } from "./scoring.ts";
import { soak } from "./soak.ts";

const parts: Record<string, (browser: Browser) => Promise<void>> = { loading, peers, models, growth, capacity, imputation, scaling, scoring, response, keystroke, opening, soak };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts).filter((name) => name !== "soak");

const browser = await Browser.launch();
try {
  console.log(`${cpus().length} cores of ${cpus()[0]?.model}; Chromium ${browser.version()}`);
  for (const name of chosen) {
    const part = parts[name];
    if (!part) throw new Error(`There is no part “${name}”. Choose from: ${Object.keys(parts).join(", ")}`);
    await part(browser);
    await browser.closePages();
  }
} finally {
  await browser.close();
}
